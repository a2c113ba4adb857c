import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { hasInternalNames, INTERNAL_NAMES } from '../../scripts/build/internal-names';
import { pathIn, RELEASES } from '../released/fixture';
import { repoRoot } from '../support/bundle';
import { visitBrowserSources } from './browser-sources';

test('no shortened name is public or stored', () => {
  const dist = join(repoRoot, 'dist');
  const browserTypes = ['index', 'lazy', 'plugins', 'react', 'testing', 'sentry', 'otlp'];
  const files = [
    ...browserTypes.map((entry) => join(dist, `${entry}.d.ts`)),
    ...readdirSync(join(dist, 'types')).map((name) => join(dist, 'types', name)),
    ...RELEASES.map((release) => pathIn(release, 'outbox.json')),
    ...RELEASES.map((release) => pathIn(release, 'reload-record.json')),
    pathIn('96cc840', 'page-record.json'),
  ];
  const text = files.map((file) => readFileSync(file, 'utf8')).join('\n');
  const isMember = (name) =>
    new RegExp(`(^ +(readonly )?${name}\\??[:(])|"${name}\\\\?":`, 'm').test(text);
  expect(['endpoint', 'rank'].every(isMember)).toBe(true);
  expect(INTERNAL_NAMES.filter(isMember)).toEqual([]);
});

test("every shortened name is in use, and never as another's property or as a quoted key", () => {
  const used = new Set<string>();
  const foreign: string[] = [];
  visitBrowserSources((node, program) => {
    const { parent } = node;
    const name = (ts.isIdentifier(node) || ts.isStringLiteral(node)) && node.text;
    if (!name || !INTERNAL_NAMES.includes(name)) return;
    const isShortened = hasInternalNames(node.getSourceFile().fileName);
    const owners =
      ts.isPropertyAccessExpression(parent) && parent.name === node
        ? (program.getTypeChecker().getSymbolAtLocation(node)?.declarations ?? [])
        : [];
    if (isShortened) used.add(name);
    const isQuotedKey =
      ts.isStringLiteral(node) &&
      (ts.isElementAccessExpression(parent) ||
        (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword));
    const crossesOver = owners.some(
      (owner) => hasInternalNames(owner.getSourceFile().fileName) !== isShortened,
    );
    if (crossesOver || (isShortened && isQuotedKey)) foreign.push(parent.getText());
  });
  expect(foreign).toEqual([]);
  expect(INTERNAL_NAMES.filter((name) => !used.has(name))).toEqual([]);
});
