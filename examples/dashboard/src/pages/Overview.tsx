import { ErrorBoundary } from 'firebreak/react';
import { useState } from 'react';
import { Card } from '../Card';
import { coffees, week, without } from '../data';
import { FaultPanel, type Fault } from '../widgets/FaultPanel';
import { Invoices } from '../widgets/Invoices';
import { LatestOrders } from '../widgets/LatestOrders';
import { PriceTable } from '../widgets/PriceTable';
import { RevenueChart } from '../widgets/RevenueChart';
import { RoasterGauge } from '../widgets/RoasterGauge';

export function Overview() {
  const [faults, setFaults] = useState<Partial<Record<Fault, boolean>>>({});
  const set = (fault: Fault, on: boolean) => setFaults((now) => ({ ...now, [fault]: on }));
  if (faults.page) throw new Error('The saved layout names a widget that no longer exists');

  const prices = coffees.map((coffee) =>
    faults.row && coffee.name === 'Sidama' ? without(coffee, 'price') : coffee,
  );
  return (
    <>
      <h1>Overview</h1>
      <p className="note">Break something. The rest keeps working, and a report is on its way.</p>
      <FaultPanel onFault={(fault) => set(fault, true)} />
      <div className="grid">
        <Card title="Revenue this week" wide>
          <ErrorBoundary name="revenue" onReset={() => set('render', false)}>
            <RevenueChart week={faults.render ? without(week, 'days') : week} />
          </ErrorBoundary>
        </Card>
        <Card title="Drum temperature">
          <ErrorBoundary name="roaster" onReset={() => set('effect', false)}>
            <RoasterGauge probe={faults.effect ? 'exhaust' : 'drum'} />
          </ErrorBoundary>
        </Card>
        <Card title="Prices" wide>
          <PriceTable coffees={prices} onReset={() => set('row', false)} />
        </Card>
        <Card title="Latest orders">
          <LatestOrders
            url={faults.fetch ? '/api/latest-orders' : '/api/orders'}
            onReset={() => set('fetch', false)}
          />
        </Card>
        <Invoices />
      </div>
    </>
  );
}
