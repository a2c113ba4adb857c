// Runs in every contender's page, as the libraries that an app has anyway.
import { QueryClient } from '@tanstack/react-query';
import { createBrowserRouter } from 'react-router';

const app = {
  router: createBrowserRouter([{ path: '*', element: null }]),
  queryClient: new QueryClient(),
};

export type App = typeof app;

Object.assign(globalThis, { app });
