import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repoRoot } from '../support/bundle';
import { ENGINES, launchEngine } from '../support/engines';
import { htmlPage, startSite } from '../support/site';
import { bundleWithReact } from './react-versions';

const SCRIPT_PATH = '/@scope/(group)/[id]/a%20b,c;d=e!$&*.js';

const THROWERS = String.raw`
function thrower(message) { throw new Error(message); }
class Widget { constructor() { thrower('in a constructor'); } }
async function inner() { await null; thrower('after an await'); }
async function outer() { await Promise.all([inner()]); }
const cases = {
  plain: function plain() { thrower('plain'); },
  anonymous: function () { (0, function () { thrower('anonymous'); })(); },
  native: function viaNative() { [1].forEach(function callback() { thrower('native'); }); },
  construct: function construct() { new Widget(); },
  eval: function viaEval() { eval('(function evaluated() { thrower("eval"); })()'); },
  async: outer,
  multiLine: function multiLine() { thrower('one\n    at fake (http://x.test/f.js:1:2)\nfake@http://x.test/f.js:1:2'); },
};
self.captured = Promise.all(Object.entries(cases).map(([name, run]) =>
  Promise.resolve().then(run).catch(({ message, stack }) => [name, { message, stack }])));
`;

const COMPONENTS = `
function Row({ price }) { throw new Error(price); }
const Layout = () => <div><Row price="1" /></div>;
class Boundary extends React.Component {
  state = {};
  static getDerivedStateFromError() { return { failed: true }; }
  componentDidCatch(error, info) { this.props.onCatch(info.componentStack); }
  render() { return this.state.failed ? null : <Layout />; }
}
self.captured = new Promise((resolve) => mount(<Boundary onCatch={resolve} />));
`;

const MAJORS = [16, 17, 18, 19];

// Renews the parser's fixtures: CAPTURE_STACKS=1 npx vitest run capture-stacks
test.runIf(process.env.CAPTURE_STACKS)('records the stacks of the three engines', async () => {
  const files = { '/': htmlPage(`${SCRIPT_PATH}?v=1`), [SCRIPT_PATH]: THROWERS };
  for (const major of MAJORS) {
    files[`/${major}`] = htmlPage(`/react${major}.js`);
    files[`/react${major}.js`] = await bundleWithReact(major, COMPONENTS, {
      minify: false,
      minifyWhitespace: true,
    });
  }

  const site = await startSite({ files });
  const captured = {};
  for (const name of ENGINES) {
    const engine = await launchEngine(name);
    await engine.goto(site.url);
    captured[name] = { errors: Object.fromEntries(await engine.evaluate('captured')), react: {} };
    for (const major of MAJORS) {
      await engine.goto(`${site.url}/${major}`);
      captured[name].react[major] = await engine.evaluate('captured');
    }
    await engine.close();
  }
  await site.close();

  expect(captured).toHaveProperty('webkit.errors.plain.stack');
  const json = JSON.stringify(captured, null, 2).replaceAll(site.url, 'http://app.test:8080');
  writeFileSync(join(repoRoot, 'packages/report/src/stack/fixtures/stacks.json'), `${json}\n`);
});
