'use client';

export { GlobalErrorPage as default } from 'firebreak/next/client';
