import type { ReactNode } from 'react';
import type { Group } from '../../api';
import { ResolveButton } from '../actions';
import { Byline, Title } from '../badges';
import { formatCount, plural } from '../format';
import { Age, None, RecoveryRate, Sparkline } from '../parts';
import { toHref } from '../route';

function Row({ group }: { group: Group }): ReactNode {
  return (
    <tr>
      <td className={`headline level-${group.level}`}>
        <a data-row href={toHref('/error', { id: group.id, event: group.matchedEvent })}>
          <Title {...group} />
        </a>
        <Byline group={group} />
        <div className="muted phone-only">
          {plural(group.users, 'user')} · <Age time={group.lastSeen} />
        </div>
      </td>
      <td className="wide-only">
        <Sparkline trend={group.trend} />
      </td>
      <td className="number strong">{formatCount(group.count)}</td>
      <td className="number roomy-only">{formatCount(group.users)}</td>
      <td className="number wide-only">
        <RecoveryRate group={group} />
      </td>
      <td className="wide-only release">
        {group.release ? <code>{group.release}</code> : <None />}
      </td>
      <td className="roomy-only seen">
        <Age time={group.lastSeen} />
        <div className="muted">
          first <Age time={group.firstSeen} />
        </div>
      </td>
      <td className="roomy-only">
        <ResolveButton group={group} />
      </td>
    </tr>
  );
}

export function GroupTable({ groups }: { groups: Group[] }): ReactNode {
  return (
    <table className="groups">
      <thead>
        <tr>
          <th>Error</th>
          <th className="wide-only trend-column">Trend</th>
          <th className="number">Events</th>
          <th className="number roomy-only">Users</th>
          <th className="number wide-only recovered-column">Recovered</th>
          <th className="wide-only release">Release</th>
          <th className="roomy-only seen">Last seen</th>
          <th className="roomy-only action-column">
            <span className="hidden">Action</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {groups.map((group) => (
          <Row key={group.id} group={group} />
        ))}
      </tbody>
    </table>
  );
}
