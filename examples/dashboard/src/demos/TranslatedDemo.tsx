import { ErrorBoundary, FallbackProvider, type FallbackTexts } from 'firebreak/react';
import { useState } from 'react';
import { Card } from '../Card';
import { Service } from './Service';

const arabic: Partial<FallbackTexts> = {
  general: 'حدث خطأ ما.',
  tryAgain: 'حاول مرة أخرى',
  reportIssue: 'الإبلاغ عن مشكلة',
  eventId: 'معرّف الخطأ:',
};

export function TranslatedDemo() {
  const [down, setDown] = useState(false);
  return (
    <Card
      title="Translated fallback"
      note="A provider sets the texts, their direction and the report link."
      action={
        <button name="crash-in-arabic" onClick={() => setDown(true)}>
          Crash in Arabic
        </button>
      }
    >
      <FallbackProvider
        texts={arabic}
        lang="ar"
        dir="rtl"
        reportUrl={({ eventId }) => `mailto:support@example.com?subject=${eventId}`}
      >
        <ErrorBoundary name="catalogue" onReset={() => setDown(false)}>
          <Service name="The catalogue" down={down} />
        </ErrorBoundary>
      </FallbackProvider>
    </Card>
  );
}
