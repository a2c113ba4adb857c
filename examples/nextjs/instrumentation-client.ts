import { init } from 'firebreak';

init({ endpoint: '/api/errors', release: '1.4.2' });
