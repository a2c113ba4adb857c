import react from '@vitejs/plugin-react';
import { firebreak } from 'firebreak/vite';
import { defineConfig } from 'vite';
import { mockApi } from './mock-api.ts';

export default defineConfig({
  plugins: [react(), firebreak({ endpoint: '/api/errors' }), mockApi()],
});
