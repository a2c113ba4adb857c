import { ErrorBoundary } from 'firebreak/react';
import { Basket } from './Basket';

export default function Home() {
  return (
    <>
      <h1>A widget in a boundary</h1>
      <ErrorBoundary name="basket">
        <Basket />
      </ErrorBoundary>
    </>
  );
}
