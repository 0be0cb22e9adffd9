import type { ReactElement } from 'react';
import { formatPolicy } from '../../policies/policy.ts';
import { grouped } from '../../text/numbers.ts';
import { cut, spaces, width as widthOf } from '../../text/width.ts';
import { TOUR_LENGTH } from '../actions/tour.ts';
import { shortName } from '../draw/labels.ts';
import type { Session } from '../session.ts';
import { alert, bold, inverse, muted } from '../theme.ts';
import { Lines } from './panel.tsx';

export function Header({ session, width }: { session: Session; width: number }): ReactElement {
  const { tour, speed, now, policy } = session;
  const pace = speed < 1000 ? `${speed} ms/s` : `${speed / 1000} s/s`;
  const state = session.isRunning
    ? `▶ ${pace}`
    : session.experiment.fault
      ? alert('stopped')
      : session.isAtEnd
        ? 'ended'
        : `paused ${muted(pace)}`;
  const clock = `${bold(`${grouped(now)} ms`)}  ${state} `;
  const title =
    (tour === undefined ? '' : `${inverse(` Tour ${tour + 1}/${TOUR_LENGTH} `)} `) +
    bold(session.experiment.scenario.title ?? 'schedtui');

  // The clock's room is fixed, so that the rest stays put as it ticks.
  const room = width - 2 - Math.max(22, widthOf(clock));
  const rule = session.catalog.newcomerRule(policy);
  const single = !session.isComparing || session.dialog?.kind === 'guess';
  const subjects = single
    ? [
        ...(rule ? [formatPolicy(policy), policy.name].map((name) => `${bold(name)} ${muted(`· ${rule}`)}`) : []),
        bold(formatPolicy(policy)),
        bold(policy.name),
        bold(cut(shortName(session.catalog, policy), room >> 1)),
      ]
    : [muted(`${session.policies.length} policies, the same jobs`), ''];
  const subject = subjects.find((text) => widthOf(title) + 3 + widthOf(text) <= room) ?? subjects[subjects.length - 1];
  const left = ` ${cut(title, room - 3 - widthOf(subject))}   ${subject}`;
  return <Lines lines={[left + spaces(width - widthOf(left) - widthOf(clock)) + clock]} width={width} />;
}
