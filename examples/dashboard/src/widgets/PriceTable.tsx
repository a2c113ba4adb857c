import { ErrorBoundary, type FallbackProps } from 'firebreak/react';
import type { Coffee } from '../data';

function PriceRow({ coffee }: { coffee: Coffee }) {
  const price = coffee.price.perKg.toFixed(2);
  const { change } = coffee.price;
  return (
    <tr>
      <th scope="row">{coffee.name}</th>
      <td>{coffee.origin}</td>
      <td>${price}</td>
      <td className={change < 0 ? 'down' : 'up'}>
        {change < 0 ? '▼' : '▲'} {Math.abs(change)}%
      </td>
    </tr>
  );
}

function BrokenRow({ resetErrorBoundary }: FallbackProps) {
  return (
    <tr className="broken">
      <td colSpan={4}>
        <span role="alert">This price could not be shown.</span>{' '}
        <button name="try-again" onClick={() => resetErrorBoundary()}>
          Try again
        </button>
      </td>
    </tr>
  );
}

export function PriceTable({ coffees, onReset }: { coffees: Coffee[]; onReset: () => void }) {
  return (
    <table>
      <thead>
        <tr>
          <th>Coffee</th>
          <th>Origin</th>
          <th>Per kg</th>
          <th>This week</th>
        </tr>
      </thead>
      <tbody>
        {coffees.map((coffee) => (
          <ErrorBoundary
            key={coffee.name}
            name="price-row"
            FallbackComponent={BrokenRow}
            onReset={onReset}
          >
            <PriceRow coffee={coffee} />
          </ErrorBoundary>
        ))}
      </tbody>
    </table>
  );
}
