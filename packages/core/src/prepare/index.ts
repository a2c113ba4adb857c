export { categorize, categorizeLoadFailure, isHydrationFailure } from './categorize';
export { createEventRules, type EventRules } from './event-rules';
export { createPreparer } from './preparer';
export { scrubEvent } from './scrub/scrub';
