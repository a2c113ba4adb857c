import { useSuspenseQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { queryClient } from '../api/client';
import { ordersQuery } from '../api/orders';
import { Card } from '../Card';
import { Deliveries, Export, Stock } from '../widgets/Warehouse';

const WHAT_HAPPENS: Record<number, string> = {
  1042: 'Opens, but its buttons fail',
  1041: 'Opens',
  1040: 'The loader gets a 500',
  1039: 'The answer fails validation',
};

export const loader = () => queryClient.ensureQueryData(ordersQuery);

export function Component() {
  const { data: orders } = useSuspenseQuery(ordersQuery);
  return (
    <>
      <h1>Orders</h1>
      <p className="note">Loaders, actions, queries and mutations. Each failure is one report.</p>
      <div className="grid">
        <Card title="All orders" wide>
          <ul className="orders">
            {orders.map(({ id, item }) => (
              <li key={id}>
                <Link to={`/orders/${id}`} data-testid="order">
                  {item}
                </Link>
                <span className="pill">{WHAT_HAPPENS[id]}</span>
              </li>
            ))}
          </ul>
        </Card>
        <Card title="Not failures" note="None of these is reported.">
          <ul className="orders">
            <li>
              <Link to="/orders/7">An order that doesn’t exist</Link>
            </li>
            <li>
              <Link to="/purchases">An address that redirects</Link>
            </li>
          </ul>
        </Card>
        <Stock />
        <Deliveries />
        <Export />
      </div>
    </>
  );
}
