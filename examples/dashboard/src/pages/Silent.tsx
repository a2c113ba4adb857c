import { useState } from 'react';
import { Card } from '../Card';

const SIX_SECONDS = 6000;

function planRoasts(forMs: number): void {
  const end = performance.now() + forMs;
  while (performance.now() < end);
}

/** Fills the heap ever faster, so that the report shows it growing whatever its limit. */
function leakMemory(): void {
  const kept: number[][] = [];
  const nextBlock = () => new Array<number>(Math.ceil(30_000 * 1.04 ** kept.length)).fill(0.5);
  setInterval(() => kept.push(nextBlock()), 200);
}

function hideApp(): void {
  const root = document.getElementById('root')!;
  root.hidden = true;
  setTimeout(() => (root.hidden = false), SIX_SECONDS + 2000);
}

export function Component() {
  const [leaking, setLeaking] = useState(false);
  return (
    <>
      <h1>Silent failures</h1>
      <p className="note">None of these throws anything. The last two really do end this tab.</p>
      <div className="grid">
        <Card
          title="Freeze"
          action={
            <button name="freeze" onClick={() => setTimeout(() => planRoasts(SIX_SECONDS))}>
              Freeze for 6 s
            </button>
          }
        >
          <p className="idle">
            Reported when the page comes back, with the script that blocked it.
          </p>
        </Card>
        <Card
          title="Blank screen"
          action={
            <button name="go-blank-for-8-s" onClick={hideApp}>
              Go blank for 8 s
            </button>
          }
        >
          <p className="idle">Reported after five seconds, and again when the page is back.</p>
        </Card>
        <Card
          title="Out of memory"
          action={
            <button
              name="leak-until-it-dies"
              disabled={leaking}
              onClick={() => {
                setLeaking(true);
                leakMemory();
              }}
            >
              Leak until it dies
            </button>
          }
        >
          <p className="idle">
            Takes half a minute and up to 4 GB in Chromium. Reload the dead tab to see the report.
          </p>
        </Card>
        <Card
          title="Endless loop"
          action={
            <button name="hang-for-ever" onClick={() => planRoasts(Infinity)}>
              Hang for ever
            </button>
          }
        >
          <p className="idle">Wait ten seconds, close the tab, and open the example again.</p>
        </Card>
      </div>
    </>
  );
}
