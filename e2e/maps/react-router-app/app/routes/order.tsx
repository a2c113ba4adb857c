import { data } from 'react-router';

export function loader({ params }) {
  if (params.id === 'missing') throw data('No such order', { status: 404 });
  throw new Error(`Order ${params.id} has no lines`);
}

export default function Order() {
  return <h1>An order</h1>;
}
