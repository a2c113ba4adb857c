import { gzippedSize } from '../e2e/support/size';
import { printTable, printTarget } from './report';
import { costOfParts } from './size-parts';
import { benchFolder, PEERS } from './stage';

const sizeOf = (source: string): Promise<number> => gzippedSize(source, benchFolder);

const boundary = `export { ErrorBoundary } from 'firebreak/react';`;
const whole = await sizeOf(`export { init, captureException } from 'firebreak'; ${boundary}`);
const alone = await sizeOf(boundary);

const rows: [string, number][] = [['firebreak', whole]];
for (const name of PEERS)
  rows.push([name, await sizeOf(`export { default } from './contenders/${name}';`)]);
rows.push(['firebreak, boundary alone', alone]);
rows.push([
  'react-error-boundary',
  await sizeOf(`export { ErrorBoundary } from 'react-error-boundary';`),
]);

printTable('Size', ['', 'Bytes, gzip -9'], rows);
printTable('What each part adds', ['', 'Bytes, gzip -9'], await costOfParts());
printTarget('init + captureException + ErrorBoundary, bytes', whole, '<=', 8000);
printTarget('ErrorBoundary alone, bytes', alone, '<=', 2800);
