import { init } from 'firebreak';
import type { Contender } from './contender';
import firebreak from './firebreak';

// Not a fair contender: it shows what storing each event before sending it costs.
export default {
  ...firebreak,
  start: (origin) => void init({ endpoint: `${origin}/events`, storage: false }),
} satisfies Contender;
