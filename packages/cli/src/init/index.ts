import { findPackage } from '@firebreak/bundler';
import { inert } from '@firebreak/receiver';
import { Failure, runCommand } from '../command';
import { dependenciesOf, readProject } from '../project';
import { askDestination, canAsk, confirm } from './ask';
import { checkDestination, DEFAULT_DESTINATION, type Destination } from './destination';
import { planSetUp } from './frameworks';
import { nextSteps } from './next-steps';
import { findOwnSource, findPackageManager, install } from './package-manager';
import { describeByHand, describeChange } from './print';
import { writeChanges } from './write';

const HELP = `Usage: firebreak init [options]

Sets up the app in the current folder: Vite, Next.js, React Router, webpack,
Rspack or Create React App. It shows the changes and asks first. What it cannot
edit with certainty, it prints for you to add. Safe to run twice.

Options:
  --endpoint <url>  Send reports there (default: ${DEFAULT_DESTINATION.address})
  --sentry <dsn>    Send them to Sentry, GlitchTip or Bugsink
  --otlp <url>      Send them to an OpenTelemetry collector
  -y, --yes         Don't ask
  --dry-run         Only show the changes
  -h, --help        Show this help

Exit codes: 0 done, 1 declined or failed, 2 wrong usage or no app here.`;

interface Choices {
  destination?: Destination;
  yes: boolean;
  dryRun: boolean;
}

const say = (paragraph: string): void => console.log(`${paragraph}\n`);

async function getConsent(): Promise<void> {
  if (!canAsk()) {
    throw new Failure('Nothing was changed, as there is no terminal to ask in. Add --yes.', 1);
  }
  if (!(await confirm('Make these changes?'))) throw new Failure('Nothing was changed.', 1);
}

async function init(root: string, { destination, yes, dryRun }: Choices): Promise<void> {
  const project = await readProject(root);
  const mayAsk = canAsk() && !yes && !dryRun;
  const setting = await planSetUp(
    project,
    async () => destination ?? (mayAsk ? await askDestination() : DEFAULT_DESTINATION),
  );
  const { changes, byHand } = setting.plan;
  const manager = findPackageManager(root);
  const isListed = 'firebreak' in dependenciesOf(project.manifest);
  const source = isListed ? undefined : findOwnSource(project);
  if (!source && !isListed && !findPackage('firebreak', root)) {
    const lines = [`${manager.name} ${manager.add} <its tarball or git URL>`];
    byHand.push({ reason: 'The app has yet to install Firebreak', lines });
  }

  for (const [path, change] of changes) say(describeChange(root, path, change));
  if (source) say(inert(`To run: ${manager.name} ${manager.add} firebreak@${source}`));
  const hasWork = changes.size > 0 || source !== undefined;
  if (hasWork && !dryRun) {
    if (!yes) await getConsent();
    writeChanges(changes);
    if (source) install(manager, root, source);
    const steps = nextSteps(setting, manager).map((step) => `- ${inert(step)}`);
    say([`Files changed: ${changes.size}. Next:`, ...steps].join('\n'));
  } else if (hasWork) say('This was a dry run: nothing was changed.');
  else say(byHand.length > 0 ? 'Nothing to change, but:' : 'Nothing to change: the app is set up.');

  if (destination && setting.hasInit) say('The app calls init already, so its destination stays.');
  for (const step of byHand) say(describeByHand(root, step));
}

export const run = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'init',
    help: HELP,
    options: {
      endpoint: { type: 'string' },
      sentry: { type: 'string' },
      otlp: { type: 'string' },
      yes: { type: 'boolean', short: 'y', default: false },
      'dry-run': { type: 'boolean', default: false },
    },
    act({ values, positionals }) {
      if (positionals.length > 0) throw new Failure("It takes no folder: run it in your app's.", 2);
      const [destination, another] = (['endpoint', 'sentry', 'otlp'] as const).flatMap((kind) => {
        const address = values[kind];
        return address === undefined ? [] : checkDestination({ kind, address });
      });
      if (another) throw new Failure('Choose one of --endpoint, --sentry and --otlp.', 2);
      return init(process.cwd(), { destination, yes: values.yes, dryRun: values['dry-run'] });
    },
  });
