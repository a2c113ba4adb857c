export { POST } from 'firebreak/next/server';
