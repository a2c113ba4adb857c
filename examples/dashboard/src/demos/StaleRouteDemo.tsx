import { useNavigate } from 'react-router';
import { Card } from '../Card';
import { Service } from './Service';

export function StaleRouteDemo() {
  const navigate = useNavigate();
  return (
    <Card
      title="Stale route"
      note="The same for a router’s lazy route. The reload lands on the page that was asked for."
      action={
        <button name="open-the-reports" onClick={() => void navigate('/reports')}>
          Open the reports
        </button>
      }
    >
      <Service name="The router" />
    </Card>
  );
}
