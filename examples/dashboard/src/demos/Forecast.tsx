import { Service } from './Service';

export default function Forecast() {
  return <Service name="The forecast" />;
}
