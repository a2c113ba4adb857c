import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { bundle, repoRoot } from '../support/bundle';
import type { Engine } from '../support/engines';
import { htmlPage, startSite, type Site } from '../support/site';

const LEGACY_ROOT = `
  import { render } from 'react-dom';
  offer({ mount: (app) => render(app, root) });`;

const CONCURRENT_ROOT = `
  import { createRoot, hydrateRoot } from 'react-dom/client';
  import { rootErrorHandlers } from 'firebreak/react';
  offer({
    mount: (app) => createRoot(root, rootErrorHandlers()).render(app),
    hydrate: (app) => hydrateRoot(root, app, rootErrorHandlers()),
  });`;

const PREACT = {
  react: 'preact/compat',
  'react/jsx-runtime': 'preact/jsx-runtime',
  'react-dom': 'preact/compat',
};

/** Declares the tests of fixtures/scenarios.tsx, built with the React that `folder` resolves. */
export function scenarioSuite(
  engine: () => Engine,
  { major = 19, mode = 'production', folder = repoRoot, isPreact = false } = {},
) {
  let site: Site;

  beforeAll(async () => {
    const scenarios = readFileSync(new URL('fixtures/scenarios.tsx', import.meta.url), 'utf8');
    const contents = scenarios + (major < 18 ? LEGACY_ROOT : CONCURRENT_ROOT);
    const script = await bundle('', {
      stdin: { contents, loader: 'tsx', resolveDir: folder },
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
      minify: mode === 'production',
      ...(isPreact && { alias: PREACT, absWorkingDir: folder }),
    });
    site = await startSite({ files: { '/': htmlPage(), '/app.js': script } });
  });
  afterAll(() => site.close());

  async function run(scenario: string) {
    await engine().goto(site.url);
    const { result, events, warnings } = JSON.parse(await engine().evaluate(`run('${scenario}')`));
    expect(warnings).toEqual([]);
    const ofType = (wanted: string) => events.filter(({ type }) => type === wanted);
    return {
      result,
      errors: ofType('error'),
      recoveries: ofType('recovery'),
      feedback: ofType('feedback'),
    };
  }

  const report = (message: string, fields: object = { source: 'boundary', boundary: 'w' }) => ({
    count: 1,
    exceptions: [{ message }],
    // Preact has no component stacks.
    ...(!isPreact && {
      componentStack: expect.stringMatching(/\w/),
      contexts: { react: { version: expect.stringMatching(`^${major}`) } },
    }),
    ...fields,
  });

  it.each(['crash', 'strictMode', 'effect', 'declined', 'handler', 'request', 'lazy'])(
    '%s: one failure is one report',
    async (scenario) => {
      expect((await run(scenario)).errors).toMatchObject([report('boom')]);
    },
  );

  it.each(['twoRows', 'failsTwice'])('%s: two failures count as two', async (scenario) => {
    const { errors } = await run(scenario);
    expect(errors.flatMap(({ source, count }) => Array(count).fill(source))).toEqual([
      'boundary',
      'boundary',
    ]);
  });

  it.each(['brokenFallback', 'brokenFallbackEffect'])('%s: both are reported', async (scenario) => {
    const { errors } = await run(scenario);
    expect(errors).toMatchObject([report('boom'), report('fallback', { boundary: 'outer' })]);
  });

  it('says that the page was replaced, and takes feedback', async () => {
    const { errors, feedback } = await run('wholePage');
    expect(errors).toMatchObject([report('boom', { pageBroken: true })]);
    expect(feedback).toMatchObject([{ errorId: errors[0].id, message: 'saving' }]);
  });

  it.each(['retry', 'resetKeys', 'hook'])('%s brings the children back', async (scenario) => {
    expect((await run(scenario)).errors).toMatchObject([report('boom')]);
  });

  it('stops a loop of resets, and still takes a click', async () => {
    expect((await run('loop')).recoveries).toMatchObject([{ outcome: 'gave-up' }]);
  });

  it('keeps focus through a crash and a recovery', async () => {
    expect((await run('focus')).result).toEqual(['alert', 'section']);
  });

  // The tree that this reads is React's own, and the same in both builds.
  if (mode === 'production' && !isPreact) {
    it('retries, and does not take suspended children for recovered', async () => {
      const { recoveries } = await run('suspended');
      expect(recoveries).not.toEqual([]);
      for (const recovery of recoveries) {
        expect(recovery).toMatchObject({ outcome: 'recovered', via: 'retry', attempts: 1 });
        expect(recovery.durationMs).toBeGreaterThan(2000);
      }
    });
  }

  if (major >= 18) {
    it('reports a hydration mismatch once', async () => {
      const { errors } = await run('mismatch');
      expect(errors).toMatchObject([{ category: 'hydration', source: 'react', count: 1 }]);
    });

    it('reports an uncaught error once', async () => {
      const details = major > 18 ? report('boom', { source: 'react', level: 'fatal' }) : {};
      expect((await run('uncaught')).errors).toMatchObject([
        { handled: false, count: 1, ...details },
      ]);
    });
  }

  if (major >= 19) {
    it("reports what another library's boundary caught", async () => {
      expect((await run('otherBoundary')).errors).toMatchObject([
        report('boom', { source: 'react', handled: true }),
      ]);
    });
  }
}
