import { useEffect, useState } from 'react';

function watchTemperature(probe: string, onReading: (celsius: number) => void): () => void {
  if (probe !== 'drum') throw new RangeError(`The roaster has no probe named "${probe}"`);
  const timer = setInterval(() => onReading(202 + Math.round(Math.random() * 5)), 1000);
  return () => clearInterval(timer);
}

export function RoasterGauge({ probe }: { probe: string }) {
  const [celsius, setCelsius] = useState(204);
  useEffect(() => watchTemperature(probe, setCelsius), [probe]);
  return (
    <div className="gauge">
      <p className="figure">{celsius} °C</p>
    </div>
  );
}
