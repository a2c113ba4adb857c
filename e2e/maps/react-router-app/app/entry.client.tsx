import { init, setUser } from 'firebreak';
import { routerErrorHandler } from 'firebreak/react';
import { StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { HydratedRouter } from 'react-router/dom';

init({ endpoint: '/api/errors' });
setUser({ id: 'customer-7' });

hydrateRoot(
  document,
  <StrictMode>
    <HydratedRouter onError={routerErrorHandler()} />
  </StrictMode>,
);
