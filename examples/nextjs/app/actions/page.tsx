'use client';

import { goHome, openArchive, pay } from './actions';

export default function Actions() {
  return (
    <>
      <h1>Server actions</h1>
      <button onClick={() => pay()}>Pay</button>
      <button onClick={() => goHome()}>Go home</button>
      <button onClick={() => openArchive()}>Open the archive</button>
    </>
  );
}
