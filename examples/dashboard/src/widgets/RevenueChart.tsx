import type { Week } from '../data';

export function RevenueChart({ week }: { week: Week }) {
  const revenues = week.days.map((day) => day.revenue);
  const total = revenues.reduce((sum, revenue) => sum + revenue);
  const best = Math.max(...revenues);
  return (
    <>
      <p className="figure">${total.toLocaleString('en-US')}</p>
      <ol className="bars">
        {week.days.map(({ name, revenue }) => (
          <li key={name} title={`$${revenue}`}>
            <span style={{ height: (revenue / best) * 110 }} />
            {name}
          </li>
        ))}
      </ol>
    </>
  );
}
