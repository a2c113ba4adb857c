export interface InvoicedOrder {
  id: number;
  customer: { name: string };
  lines: string[];
}

export function Invoice({ order }: { order: InvoicedOrder }) {
  return (
    <p>
      <strong>Invoice {order.id}</strong> for {order.customer.name}
      <br />
      <span className="note">{order.lines.join(', ')}</span>
    </p>
  );
}
