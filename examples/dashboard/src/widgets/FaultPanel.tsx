import { useState } from 'react';

export type Fault = 'render' | 'effect' | 'fetch' | 'row' | 'page';

function exportInvoices(): never {
  throw new Error('The invoice export has no template');
}

function refreshStock(): never {
  throw new Error('The stock count went below zero');
}

async function saveDraft(): Promise<void> {
  await Promise.resolve();
  throw new Error('The draft could not be saved');
}

export function FaultPanel({ onFault }: { onFault: (fault: Fault) => void }) {
  const [uncaught, setUncaught] = useState(0);
  return (
    <section className="card faults" aria-label="Break something">
      <h2>A boundary contains these</h2>
      <div>
        <button name="crash-on-render" onClick={() => onFault('render')}>
          Crash on render
        </button>
        <button name="crash-in-an-effect" onClick={() => onFault('effect')}>
          Crash in an effect
        </button>
        <button name="fail-a-fetch" onClick={() => onFault('fetch')}>
          Fail a fetch
        </button>
        <button name="corrupt-a-row" onClick={() => onFault('row')}>
          Corrupt a row
        </button>
        <button name="crash-this-page" onClick={() => onFault('page')}>
          Crash this page
        </button>
      </div>
      <h2>No boundary sees these</h2>
      <div
        onClickCapture={({ target }) =>
          target instanceof HTMLButtonElement && setUncaught(uncaught + 1)
        }
      >
        <button name="throw-in-a-handler" onClick={() => exportInvoices()}>
          Throw in a handler
        </button>
        <button name="throw-in-a-timer" onClick={() => setTimeout(refreshStock)}>
          Throw in a timer
        </button>
        <button name="reject-a-promise" onClick={() => void saveDraft()}>
          Reject a promise
        </button>
        <span className="note" role="status">
          {uncaught > 0 && `${uncaught} thrown. The page carries on; look in the inbox.`}
        </span>
      </div>
    </section>
  );
}
