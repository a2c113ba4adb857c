'use client';

import { useState } from 'react';

export function Basket() {
  const [items, setItems] = useState(1);
  if (items < 1) throw new RangeError('The basket cannot be empty');
  return <button onClick={() => setItems(items - 1)}>Remove the last item</button>;
}
