import { useState } from 'react';
import { Form, Link } from 'react-router';

export function action() {
  throw new Error('The payment provider refused our key');
}

export default function Home() {
  const [items, setItems] = useState(1);
  if (items < 1) throw new RangeError('The basket cannot be empty');
  return (
    <Form method="post">
      <button>Pay</button>
      <button type="button" onClick={() => setItems(0)}>
        Remove
      </button>
      <Link to="/orders/7?tab=lines">Order 7</Link>
      <Link to="/moved">Moved</Link>
    </Form>
  );
}
