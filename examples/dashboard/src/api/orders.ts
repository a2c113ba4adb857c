import { queryOptions } from '@tanstack/react-query';
import { z } from 'zod';
import { api } from './client';

const orderSchema = z.object({
  id: z.number(),
  item: z.string(),
  status: z.string(),
  email: z.string(),
});

export type Order = z.infer<typeof orderSchema>;

export const ordersQuery = queryOptions({
  queryKey: ['orders'],
  queryFn: async () => orderSchema.array().parse((await api.get('/orders')).data),
});

async function fetchOrder(id: string): Promise<Order | null> {
  const validateStatus = (status: number) => status === 200 || status === 404;
  const { status, data } = await api.get<unknown>(`/orders/${id}`, { validateStatus });
  return status === 404 ? null : orderSchema.parse(data);
}

export const orderQuery = (id: string) =>
  queryOptions({ queryKey: ['order', id], queryFn: () => fetchOrder(id) });

export async function shipOrder(id: number): Promise<void> {
  await api.put(`/orders/${id}`, { status: 'Shipped' });
}

export async function cancelOrder(id: string): Promise<void> {
  await api.delete(`/orders/${id}`);
}
