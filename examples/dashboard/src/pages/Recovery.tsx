import { BreakerDemo } from '../demos/BreakerDemo';
import { FeedbackDemo } from '../demos/FeedbackDemo';
import { RetryDemo } from '../demos/RetryDemo';
import { StaleChunkDemo } from '../demos/StaleChunkDemo';
import { StaleRouteDemo } from '../demos/StaleRouteDemo';
import { TranslatedDemo } from '../demos/TranslatedDemo';

export function Component() {
  return (
    <>
      <h1>Recovery</h1>
      <p className="note">A boundary can bring the page back by itself, and says whether it did.</p>
      <div className="grid">
        <RetryDemo />
        <BreakerDemo />
        <StaleChunkDemo />
        <StaleRouteDemo />
        <TranslatedDemo />
        <FeedbackDemo />
      </div>
    </>
  );
}
