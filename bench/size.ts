import { gzippedChunks, gzippedSize } from '../e2e/support/size';
import { printTable, printTarget } from './report';
import { costOfParts } from './size-parts';
import { benchFolder, PEERS } from './stage';

const sizeOf = (source: string): Promise<number> => gzippedSize(source, benchFolder);

const boundary = `export { ErrorBoundary } from 'firebreak/react';`;
const whole = await sizeOf(`export { init, captureException } from 'firebreak'; ${boundary}`);
const alone = await sizeOf(boundary);

const sourceOf = (name: string): string => `export { default } from './contenders/${name}';`;

const [firstLoad = NaN, engine = NaN] = await gzippedChunks(sourceOf('firebreak'), benchFolder);
const [bareFirstLoad = NaN] = await gzippedChunks(
  `export { init, captureException } from 'firebreak/lazy'; ${boundary}`,
  benchFolder,
);
const peers = new Map<string, number>();
for (const name of PEERS) peers.set(name, await sizeOf(sourceOf(name)));

printTable(
  'Size',
  ['', 'Bytes, gzip -9'],
  [
    ["firebreak, the README's set-up, first load", firstLoad],
    ['the same, with its engine', firstLoad + engine],
    ['firebreak/lazy and the boundary alone, first load', bareFirstLoad],
    ['firebreak-eager and the boundary', whole],
    ...peers,
    ['firebreak, boundary alone', alone],
    ['react-error-boundary', await sizeOf(`export { ErrorBoundary } from 'react-error-boundary';`)],
  ],
);
printTable('What each part adds', ['', 'Bytes, gzip -9'], await costOfParts());
printTarget(
  "first load of the README's set-up / TrackJS",
  firstLoad / peers.get('trackjs')!,
  '<=',
  0.7,
);
printTarget('eager init + captureException + ErrorBoundary, bytes', whole, '<=', 18_000);
