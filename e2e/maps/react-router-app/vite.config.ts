import { reactRouter } from '@react-router/dev/vite';
import { firebreak } from 'firebreak/vite';

export default { plugins: [reactRouter(), firebreak({ endpoint: '/api/errors' })] };
