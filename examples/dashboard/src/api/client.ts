import { QueryClient } from '@tanstack/react-query';
import axios from 'axios';

export const api = axios.create({ baseURL: '/api' });

export const queryClient = new QueryClient({
  defaultOptions: { queries: { retry: 1, retryDelay: 300, refetchOnWindowFocus: false } },
});
