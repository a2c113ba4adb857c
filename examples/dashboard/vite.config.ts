import react from '@vitejs/plugin-react';
import { firebreak } from 'firebreak/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [react(), firebreak()],
  // `vite preview` uses this proxy too.
  server: {
    proxy: {
      '/api/errors': {
        target: process.env.FIREBREAK_RECEIVER ?? 'http://127.0.0.1:4319',
        changeOrigin: true,
        rewrite: () => '/events',
      },
    },
  },
});
