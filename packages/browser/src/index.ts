export { captureException } from '@firebreak/core';
