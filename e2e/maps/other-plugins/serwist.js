export { default } from '@serwist/next';
