export { sentryTransport, type SentryOptions } from './transport';
