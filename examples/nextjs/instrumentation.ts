export { onRequestError, register } from 'firebreak/next/server';
