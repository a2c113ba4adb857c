import type { ErrorReport } from '@firebreak/core';
import type { ReactNode } from 'react';
import { asText } from '../format';
import { Section } from '../parts';

/** In this order, since each one also names those after it. */
const BROWSERS: [name: string, version: RegExp][] = [
  ['Edge', /Edg\w*\/(\d+)/],
  ['Opera', /OPR\/(\d+)/],
  ['Firefox', /(?:Firefox|FxiOS)\/(\d+)/],
  ['Chrome', /(?:Chrome|CriOS)\/(\d+)/],
  ['Safari', /Version\/(\d+)/],
];

function describeBrowser(userAgent: string): string {
  const system = ['Android', 'iPhone', 'iPad', 'Windows', 'Mac', 'CrOS', 'Linux'].find((name) =>
    userAgent.includes(name),
  );
  for (const [name, pattern] of BROWSERS) {
    const version = pattern.exec(userAgent)?.[1];
    if (version) return `${name} ${version}${system ? ` on ${system}` : ''}`;
  }
  return userAgent;
}

const entriesOf = (values: unknown): [string, unknown][] =>
  Object.entries(typeof values === 'object' ? { ...values } : { value: values }).filter(
    ([, value]) => value !== undefined,
  );

export function Facts({ values }: { values: unknown }): ReactNode {
  const entries = entriesOf(values);
  if (entries.length === 0) return null;
  return (
    <dl className="facts">
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{asText(value, 1)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Context({
  event,
  userAgent,
}: {
  event: ErrorReport;
  userAgent?: string;
}): ReactNode {
  const { id, url, release, environment, source, handled, count, contexts = {} } = event;
  const browser = userAgent && describeBrowser(userAgent);
  const sections: [title: string, values: unknown][] = [
    ['Event', { id, url, release, environment, browser, source, handled, count }],
    ['User', event.user],
    ['Tags', event.tags],
    ...Object.entries(contexts).map(([name, values]): [string, unknown] => [
      `Context: ${name}`,
      values,
    ]),
    ['Extra', event.extra],
  ];
  return sections
    .filter(([, values]) => entriesOf(values).length > 0)
    .map(([title, values]) => (
      <Section key={title} title={title}>
        <Facts values={values} />
      </Section>
    ));
}
