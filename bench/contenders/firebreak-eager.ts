import { captureException, init } from 'firebreak';
import { ErrorBoundary } from 'firebreak/react';
import type { Contender } from './contender';

export default {
  start: (origin) => void init({ endpoint: `${origin}/events` }),
  capture: captureException,
  boundary: ErrorBoundary,
} satisfies Contender;
