import { ErrorBoundary } from 'firebreak/react';
import { useState } from 'react';
import { Card } from '../Card';
import { Invoice, type InvoicedOrder } from './Invoice';

// The API's types promise a customer, but a guest's order has none.
const orders = [
  { id: 1042, customer: { name: 'Corner Café' }, lines: ['Huila, 6 kg', 'Nyeri, 3 kg'] },
  { id: 1043, lines: ['House blend, 1 kg'] },
] as InvoicedOrder[];

export function Invoices() {
  const [shown, setShown] = useState(0);
  return (
    <Card
      title="Invoices"
      note="The next one fails, and its report says why."
      action={
        <button name="next-invoice" onClick={() => setShown(1)}>
          Next invoice
        </button>
      }
      wide
    >
      <ErrorBoundary name="invoice" onReset={() => setShown(0)}>
        <Invoice order={orders[shown]!} />
      </ErrorBoundary>
    </Card>
  );
}
