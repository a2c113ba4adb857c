import { newId, SDK, type Batch, type ErrorReport } from '@firebreak/core';
import { createSymbolicator } from '@firebreak/server';
import { originalsIn, type MappedChunk } from './maps';

const NAME = 'FirebreakTestError';
const MESSAGE = 'A test from firebreak doctor. Nothing is wrong.';
const POSITIONS_TRIED = 20;

/** At level info, so that it alerts nobody. The tag has our relay say whether it was mapped. */
function errorAt(origin: string, chunk?: MappedChunk, positions: string[] = []): ErrorReport {
  const script = new URL(chunk?.name ?? '', origin).href;
  const frames = positions.map((position) => `    at ${script}:${position}`);
  return {
    type: 'error',
    id: newId(),
    sessionId: newId(),
    timestamp: Date.now(),
    url: `${origin}/`,
    level: 'info',
    source: 'manual',
    handled: true,
    count: 1,
    tags: { 'firebreak.test': true },
    fingerprint: [NAME],
    exceptions: [
      { name: NAME, message: MESSAGE, stack: [`${NAME}: ${MESSAGE}`, ...frames].join('\n') },
    ],
    ...(chunk?.debugId && { debugIds: { [script]: chunk.debugId } }),
  };
}

/** Calls, as "line:column", from the end of the chunk, where an app's own code comes. */
const callsIn = ({ code }: MappedChunk): string[] =>
  code
    .split('\n')
    .flatMap((text, line) =>
      Array.from(text.matchAll(/\b\w+\(/g), ({ index }) => `${line + 1}:${index + 1}`),
    )
    .slice(-POSITIONS_TRIED)
    .reverse();

/** An error at a position that the local map is known to cover, if any chunk has one. */
async function mappableError(origin: string, chunks: MappedChunk[]): Promise<ErrorReport> {
  for (const chunk of chunks.filter(({ map }) => map)) {
    const positions = callsIn(chunk);
    const { exceptions } = await createSymbolicator({ maps: () => chunk.map }).symbolicate(
      errorAt(origin, chunk, positions),
    );
    const position = positions[exceptions[0]?.frames?.findIndex(({ unmapped }) => !unmapped) ?? -1];
    if (position) return errorAt(origin, chunk, [position]);
  }
  const [chunk] = chunks;
  return errorAt(origin, chunk, chunk && callsIn(chunk).slice(0, 1));
}

export async function testBatch(origin: string, chunks: MappedChunk[]): Promise<Batch> {
  // A chunk of libraries may be unchanged since an earlier build, whose maps the receiver does have.
  const ownFirst = chunks.toSorted((one, other) => ownFiles(other) - ownFiles(one));
  const events = [await mappableError(origin, ownFirst)];
  return { version: 1, sentAt: Date.now(), sdk: SDK, events };
}

const ownFiles = ({ map }: MappedChunk): number =>
  map ? originalsIn(map).filter(({ name }) => !name.includes('node_modules')).length : 0;
