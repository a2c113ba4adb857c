import { init } from 'firebreak';

init({ endpoint: '/api/errors' });
