import { fenced, formatReport, summarize, UNTRUSTED_NOTICE } from '@firebreak/report';
import type { Group, GroupDetail, GroupList } from './api';

function describeGroup(group: Group): string[] {
  const { id, status, count, users, lastSeen, release, category, culprit } = group;
  const facts = [
    id,
    status,
    `${count} event(s)`,
    `${users} user(s)`,
    `last seen ${new Date(lastSeen).toISOString()}`,
    release && `release ${release}`,
    category,
  ];
  const lines = [
    summarize(group),
    culprit && `  at ${culprit}`,
    `  ${facts.filter(Boolean).join(' · ')}`,
  ];
  return lines.filter(Boolean);
}

const listing = (heading: string, groups: Group[]): string[] => [
  `# ${heading}`,
  `> ${UNTRUSTED_NOTICE}`,
  fenced(groups.flatMap((group) => [...describeGroup(group), '']).slice(0, -1)),
];

/** One error, with how many it has hit. */
export function groupAsMarkdown({ group, event }: GroupDetail): string {
  const hit = { events: group.count, users: group.users };
  if (event) return formatReport(event, { as: 'markdown', hit });
  return [...listing('Error report', [group]), 'None of its events is stored any more.'].join(
    '\n\n',
  );
}

export function listAsMarkdown({ groups, total }: GroupList): string {
  if (groups.length === 0) return 'There are no open errors.';
  const shown = total > groups.length ? `These are the latest ${groups.length} of ${total}. ` : '';
  const next = `${shown}For the whole report of one, run \`firebreak show\` with its id.`;
  return [...listing('Open errors', groups), next].join('\n\n');
}
