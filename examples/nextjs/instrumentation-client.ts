import { init } from 'firebreak/lazy';

init({ endpoint: '/api/errors' });
