import { useState, type ReactNode } from 'react';
import type { Group } from '../api';
import { plural } from './format';
import { change } from './live';
import { lastList, type Route } from './route';

interface Props {
  children: string;
  route: string;
  params: Route['params'];
  primary?: boolean;
  /** For screen readers, where the button's text alone would not say which error it is for. */
  label?: string;
  title?: string;
  /** Asked first, for a change that cannot be undone. After one, the list is shown. */
  question?: string;
}

function Action({ children, route, params, primary, label, title, question }: Props): ReactNode {
  const [failure, setFailure] = useState<string>();
  async function act(): Promise<void> {
    if (question && !confirm(question)) return;
    setFailure(undefined);
    await change(route, params);
    if (question) location.assign(lastList.href);
  }
  return (
    <>
      <button
        className={primary ? 'button primary' : 'button'}
        aria-label={label}
        title={title}
        onClick={() => void act().catch((error: Error) => setFailure(error.message))}
      >
        {children}
      </button>
      {failure && (
        <p className="failure" role="alert">
          Not saved: {failure}
        </p>
      )}
    </>
  );
}

const isOpen = ({ status }: Group): boolean => status === 'open' || status === 'regressed';

export function ResolveButton({ group, primary }: { group: Group; primary?: boolean }): ReactNode {
  const text = isOpen(group) ? 'Resolve' : 'Reopen';
  return (
    <Action
      route={text.toLowerCase()}
      params={{ id: group.id }}
      primary={primary}
      label={primary ? undefined : `${text} ${group.name}: ${group.message}`}
    >
      {text}
    </Action>
  );
}

export function GroupActions({ group }: { group: Group }): ReactNode {
  const { id, count, release } = group;
  return (
    <div className="actions">
      <Action
        route="delete"
        params={{ id }}
        question={`Delete this error and its ${plural(count, 'event')} for good? If it happens again, it will be new.`}
      >
        Delete
      </Action>
      {isOpen(group) && (
        <Action
          route="ignore"
          params={{ id }}
          title="Keep counting it, but out of sight and without alerts"
        >
          Ignore
        </Action>
      )}
      {isOpen(group) && release && (
        <Action
          route="resolve"
          params={{ id, in: 'next-release' }}
          title="For a fix that is not deployed yet: only a newer release reopens it"
        >
          Resolve in next release
        </Action>
      )}
      <ResolveButton group={group} primary />
    </div>
  );
}

export function EraseUserButton({ user }: { user: string }): ReactNode {
  const question = `Erase every stored event of the user "${user.slice(0, 100)}", in all errors, for good?`;
  return (
    <Action route="erase" params={{ user }} question={question}>
      Erase this user’s events
    </Action>
  );
}
