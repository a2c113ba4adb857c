export { otlpTransport, type OtlpOptions } from './transport';
