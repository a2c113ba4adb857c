import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchEngine, type Engine } from '../support/engines';
import { copyPackageInto, installPinned, run } from './install';
import { scenarioSuite } from './scenario-suite';

const versions = join(import.meta.dirname, 'versions');
let chromium: Engine;

beforeAll(async () => {
  await installPinned(versions);
  chromium = await launchEngine('chromium');
});
afterAll(() => chromium?.close());

describe.each([16, 17, 18, 19])('React %d', (major) => {
  const folder = join(versions, String(major));
  beforeAll(() => copyPackageInto(folder));

  describe.each(['development', 'production'])('%s', (mode) => {
    scenarioSuite(() => chromium, { major, mode, folder });

    it.each([
      [
        'module',
        `import React from 'react'; import server from 'react-dom/server${major < 18 ? '.js' : ''}'; import * as ours from 'firebreak/react';`,
      ],
      [
        'commonjs',
        `const React = require('react'), server = require('react-dom/server'), ours = require('firebreak/react');`,
      ],
    ])('renders on a server, loaded as a %s', async (type, imports) => {
      const script = `${imports}
        const Page = ours.withErrorBoundary(() => (ours.useErrorHandler(), React.version));
        console.log(server.renderToStaticMarkup(React.createElement(Page)));`;
      const options = { cwd: folder, env: { ...process.env, NODE_ENV: mode } };
      const { stdout, stderr } = await run(
        process.execPath,
        [`--input-type=${type}`, '-e', script],
        options,
      );
      expect([parseInt(stdout), stderr]).toEqual([major, '']);
    });
  });
});

describe.each([10, 11])('Preact %d', (major) => {
  const folder = join(versions, `preact-${major}`);
  beforeAll(() => copyPackageInto(folder));
  scenarioSuite(() => chromium, { major, folder, isPreact: true });
});
