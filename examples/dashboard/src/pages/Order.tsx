import { useMutation } from '@tanstack/react-query';
import { Form, redirect, useLoaderData, type LoaderFunctionArgs } from 'react-router';
import { queryClient } from '../api/client';
import { cancelOrder, orderQuery, shipOrder } from '../api/orders';
import { Card } from '../Card';

export async function loader({ params }: LoaderFunctionArgs) {
  const order = await queryClient.ensureQueryData(orderQuery(params.id!));
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- how a loader says "not found"
  if (!order) throw new Response('No such order', { status: 404 });
  return order;
}

export async function action({ params }: LoaderFunctionArgs) {
  await cancelOrder(params.id!);
  return redirect('/orders');
}

export function Component() {
  const order = useLoaderData<typeof loader>();
  const shipping = useMutation({ mutationKey: ['ship-order'], mutationFn: shipOrder });
  return (
    <>
      <h1>Order {order.id}</h1>
      <p className="note">
        {order.item}, for {order.email}
      </p>
      <div className="grid">
        <Card
          title="Shipping"
          note="A mutation that fails. The page shows that itself."
          action={
            <button name="mark-as-shipped" onClick={() => shipping.mutate(order.id)}>
              Mark as shipped
            </button>
          }
        >
          <p className={shipping.isError ? 'failed' : 'healthy'} role="status">
            {shipping.isError ? 'The order could not be shipped' : order.status}
          </p>
        </Card>
        <Card
          title="Cancellation"
          note="An action that fails. The route’s error page takes over."
          action={
            <Form method="post">
              <button name="cancel-the-order">Cancel the order</button>
            </Form>
          }
        >
          <p className="healthy">Still open</p>
        </Card>
      </div>
    </>
  );
}
