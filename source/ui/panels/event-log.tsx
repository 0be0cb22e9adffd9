import type { ReactElement } from 'react';
import { padStart } from '../../text/width.ts';
import { jobName } from '../draw/labels.ts';
import { MARKS } from '../draw/lanes.ts';
import type { Session } from '../session.ts';
import { ink, muted } from '../theme.ts';
import { Panel, type Slot } from './panel.tsx';

/** A fixed reach, so that the log at an instant is the same however one got there. */
const REACH_MS = 10_000;

export function EventLog({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const since = Math.max(0, session.now - REACH_MS);
  const marks = session.experiment.histories[session.focus].track(since).marks.slice(-slot.rows);
  const { jobs, now } = session.run;
  const lines = marks.map(({ at, job, kind, oldWeight, weight }) => {
    const [symbol, verb] = MARKS[kind];
    const what = kind === 'reweigh' ? `weight ${oldWeight} → ${weight}` : verb;
    return `${muted(padStart(`${at} ms`, String(now).length + 3))} ${ink(job)(symbol)} ${jobName(jobs[job], 12)} ${what}`;
  });
  return (
    <Panel
      slot={slot}
      title="Events"
      lines={lines.length > 0 ? lines : [muted(`None in the last ${REACH_MS / 1000} s.`)]}
    />
  );
}
