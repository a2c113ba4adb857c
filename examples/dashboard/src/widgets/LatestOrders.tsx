import { AsyncBoundary } from 'firebreak/react';
import type { Order } from '../api/orders';

async function fetchOrders(url: string, signal: AbortSignal): Promise<Order[]> {
  const response = await fetch(url, { signal, headers: { accept: 'application/json' } });
  if (!response.ok) throw new Error(`The orders service answered ${response.status}`);
  return (await response.json()) as Order[];
}

export function LatestOrders({ url, onReset }: { url: string; onReset: () => void }) {
  return (
    <AsyncBoundary
      name="orders"
      fetcher={(signal) => fetchOrders(url, signal)}
      resetKeys={[url]}
      onReset={onReset}
      loading={<p className="note">Loading…</p>}
    >
      {(orders) => (
        <ul className="orders">
          {orders.map(({ id, item, status }) => (
            <li key={id}>
              {item} <span className="pill">{status}</span>
            </li>
          ))}
        </ul>
      )}
    </AsyncBoundary>
  );
}
