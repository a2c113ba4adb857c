import { gzippedChunks, gzippedSize } from '../e2e/support/size';
import { printTable, printTarget } from './report';
import { costOfParts } from './size-parts';
import { benchFolder, PEERS } from './stage';

const sizeOf = (source: string): Promise<number> => gzippedSize(source, benchFolder);

const boundary = `export { ErrorBoundary } from 'firebreak/react';`;
const whole = await sizeOf(`export { init, captureException } from 'firebreak'; ${boundary}`);
const alone = await sizeOf(boundary);

const [firstLoad = NaN, engine = NaN] = await gzippedChunks(
  `export { init, captureException } from 'firebreak/lazy'; ${boundary}`,
  benchFolder,
);

const rows: [string, number][] = [
  ['firebreak', whole],
  ['firebreak/lazy, first load', firstLoad],
  ['firebreak/lazy, with its engine', firstLoad + engine],
];
for (const name of PEERS)
  rows.push([name, await sizeOf(`export { default } from './contenders/${name}';`)]);
rows.push(['firebreak, boundary alone', alone]);
rows.push([
  'react-error-boundary',
  await sizeOf(`export { ErrorBoundary } from 'react-error-boundary';`),
]);

printTable('Size', ['', 'Bytes, gzip -9'], rows);
printTable('What each part adds', ['', 'Bytes, gzip -9'], await costOfParts());
printTarget('init + captureException + ErrorBoundary, bytes', whole, '<=', 13_500);
printTarget('the same from firebreak/lazy, first load, bytes', firstLoad, '<=', 3900);
printTarget('ErrorBoundary alone, bytes', alone, '<=', 2900);
