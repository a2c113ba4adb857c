import { ownPathOf } from './destination';
import type { Setting } from './frameworks/setting';
import type { PackageManager } from './package-manager';

function aboutDestination({ project, destination }: Setting, { exec }: PackageManager): string[] {
  const path = ownPathOf(destination);
  if (project.framework === 'next' || project.framework === 'react-router') {
    const variables = 'FIREBREAK_SENTRY, FIREBREAK_OTLP or FIREBREAK_FORWARD';
    return path
      ? [`In production, reports go to the server's log until you set ${variables}.`]
      : [];
  }
  if (destination.kind === 'sentry') {
    return [
      'Sentry needs the source maps: see "Sending straight to Sentry" in docs/source-maps.md.',
    ];
  }
  if (destination.kind === 'otlp') {
    return ['Stacks reach a collector minified. A relay in between maps them: see docs/relay.md.'];
  }
  if (!path) return [];
  const when = project.framework === 'vite' ? 'In production, your' : 'Your';
  return [
    `${when} server has to answer ${path}: see docs/own-backend.md. Or run \`${exec} firebreak serve\`, and make its URL the endpoint.`,
  ];
}

/** What is left to know once the files are written. */
export function nextSteps(setting: Setting, manager: PackageManager): string[] {
  const { project, destination, plan } = setting;
  const hasDevReceiver = /^(?:vite|next|react-router)$/.test(project.framework);
  const tryIt = `Run \`${manager.name} run dev\` and break something: the terminal prints the error as source.`;
  return [
    ...(hasDevReceiver && ownPathOf(destination) ? [tryIt] : []),
    ...plan.notes,
    ...(setting.hasInit ? [] : aboutDestination(setting, manager)),
    `After a build, \`${manager.exec} firebreak doctor\` checks the whole set-up.`,
  ];
}
