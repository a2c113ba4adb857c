import { extraOf, formatValue, isFromServer } from '@firebreak/report';
import type { ReactNode } from 'react';
import type { ShownEvent } from '../../api';
import { parseBrowser } from '../../browser-name';
import { impactOf } from '../../impact';
import { EraseUserButton } from '../actions';
import { Section } from '../parts';

const PAGE_STATES = { broken: 'broken: the visitor lost it', uncaught: 'intact' };

function describeBrowser(userAgent: string): string {
  const browser = parseBrowser(userAgent);
  if (!browser) return userAgent;
  return `${browser.name} ${browser.version}${browser.system ? ` on ${browser.system}` : ''}`;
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
          <dd>{formatValue(value, 1)}</dd>
        </div>
      ))}
    </dl>
  );
}

function describeEvent({ event, userAgent, twin, recovered }: ShownEvent): object {
  const { id, url, release, environment, source, handled, count, traceId } = event;
  const impact = impactOf(event);
  const isOfBrowser = twin || !isFromServer(event);
  return {
    id,
    'server id': twin?.serverId,
    ...{ url, release, environment },
    browser: isOfBrowser && userAgent ? describeBrowser(userAgent) : undefined,
    page: impact && PAGE_STATES[impact],
    ...{ source, handled, recovered, count },
    trace: traceId,
  };
}

export function Context({ shown }: { shown: ShownEvent }): ReactNode {
  const { event } = shown;
  const { user, contexts = {} } = event;
  const userName = (user?.id ?? user?.email ?? user?.username)?.toString();
  const isCharted = event.category === 'tab-crash';
  const sections: [title: string, values: unknown][] = [
    ['Event', describeEvent(shown)],
    ['User', user],
    ['Tags', event.tags],
    ...Object.entries(contexts).map(([name, values]): [string, unknown] => [
      `Context: ${name}`,
      values,
    ]),
    ['Extra', isCharted ? { ...extraOf(event), memory: undefined } : event.extra],
  ];
  return sections
    .filter(([, values]) => entriesOf(values).length > 0)
    .map(([title, values]) => (
      <Section key={title} title={title}>
        <Facts values={values} />
        {title === 'User' && userName && <EraseUserButton user={userName} />}
      </Section>
    ));
}
