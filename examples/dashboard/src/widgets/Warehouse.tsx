import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../api/client';
import { Card } from '../Card';

async function fetchStock(): Promise<{ kg: number }> {
  const response = await api.get<{ kg: number }>('/stock');
  return response.data;
}

async function fetchDeliveries(): Promise<{ today: number }> {
  const response = await api.get<{ today: number }>('/deliveries');
  return response.data;
}

async function startExport(): Promise<void> {
  await api.post('/exports', { format: 'csv' });
}

export function Stock() {
  const stock = useQuery({ queryKey: ['stock'], queryFn: fetchStock, enabled: false });
  return (
    <Card
      title="Stock"
      note="A query that fails after its retry. No boundary sees it."
      action={
        <button name="count-the-stock" onClick={() => void stock.refetch()}>
          Count the stock
        </button>
      }
    >
      <p className={stock.isError ? 'failed' : 'idle'} role="status">
        {stock.isError ? 'The stock could not be counted' : 'Not counted yet'}
      </p>
    </Card>
  );
}

export function Deliveries() {
  const { data, refetch } = useQuery({
    queryKey: ['deliveries'],
    queryFn: fetchDeliveries,
    enabled: false,
  });
  return (
    <Card
      title="Deliveries"
      note="A query that succeeds on its retry, so it is not reported."
      action={
        <button name="list-deliveries" onClick={() => void refetch()}>
          List deliveries
        </button>
      }
    >
      <p className={data ? 'healthy' : 'idle'} role="status">
        {data ? `${data.today} deliveries today` : 'Not listed yet'}
      </p>
    </Card>
  );
}

export function Export() {
  const [started, setStarted] = useState(false);
  function start() {
    void startExport();
    setStarted(true);
  }
  return (
    <Card
      title="Export"
      note="A request whose failure nothing handles."
      action={
        <button name="export-the-orders" onClick={start}>
          Export the orders
        </button>
      }
    >
      <p className="idle" role="status">
        {started ? 'Started, as far as the page knows' : 'Not started yet'}
      </p>
    </Card>
  );
}
