import { createHandlers, type Handlers } from './server/handlers';

export type { HandlersOptions } from '@firebreak/fullstack';
export { createHandlers, type Handlers };

export const { register, onRequestError, POST, apiRoute, captureServerException }: Handlers =
  /* @__PURE__ */ createHandlers();
