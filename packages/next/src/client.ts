export { ErrorPage, GlobalErrorPage, type ErrorPageProps } from './client/error-pages';
export { useErrorReport } from './client/useErrorReport';
export { withErrorReport } from './client/withErrorReport';
