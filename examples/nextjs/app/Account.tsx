'use client';

import { setUser } from 'firebreak';
import { useState } from 'react';

/** It is in the root layout, so its failure is for `global-error.tsx`. */
export function Account() {
  const [isBroken, setIsBroken] = useState(false);
  if (isBroken) throw new TypeError('The account menu has no items');
  return (
    <p>
      <button onClick={() => setUser({ id: 'customer-7' })}>Sign in</button>{' '}
      <button onClick={() => setIsBroken(true)}>Break the layout</button>
    </p>
  );
}
