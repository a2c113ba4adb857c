'use client';

export { ErrorPage as default } from 'firebreak/next/client';
