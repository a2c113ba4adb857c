export type { Entry } from './entries';
export { CLAIM_SETTLE_MS } from './handover';
export { createLedger, type Ledger } from './ledger';
export { createOutbox, type Outbox } from './outbox';
export { createStore } from './store';
