import { relative } from 'node:path';
import { styleText } from 'node:util';
import { toPosix } from '@firebreak/bundler';
import { inert } from '@firebreak/receiver';
import { structuredPatch } from 'diff';
import type { ByHand, Change } from './plan';

const COLORS: Record<string, 'green' | 'red' | undefined> = { '+': 'green', '-': 'red' };

const nameOf = (root: string, path: string): string => inert(toPosix(relative(root, path)));

function diffLine(line: string): string {
  const color = COLORS[line.charAt(0)];
  const text = inert(line.replace(/\r$|\uFEFF/g, ''));
  return color ? styleText(color, text, { stream: process.stdout }) : text;
}

export function describeChange(root: string, path: string, { before, after }: Change): string {
  const name = nameOf(root, path);
  const { hunks } = structuredPatch(name, name, before ?? '', after, '', '', { context: 2 });
  return [
    `--- ${before === undefined ? '/dev/null' : name}`,
    `+++ ${name}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines.map(diffLine),
    ]),
  ].join('\n');
}

export function describeByHand(root: string, { path, reason, lines }: ByHand): string {
  const heading = path
    ? `Add this to ${nameOf(root, path)} yourself, since ${inert(reason)}:`
    : `${reason}:`;
  return [heading, ...lines.map((line) => line && `    ${inert(line)}`)].join('\n');
}
