import type { ReactElement } from 'react';
import { gaugeOf } from '../../policies/show.ts';
import type { Size } from '../../terminal/painter.ts';
import { EventLog } from '../panels/event-log.tsx';
import { OwedPlot } from '../panels/owed-plot.tsx';
import { innerWidth } from '../panels/panel.tsx';
import { dialogPrompt, notePrompt } from '../panels/prompts.ts';
import { RunQueue } from '../panels/run-queue.tsx';
import { Shares } from '../panels/shares.tsx';
import { Summary } from '../panels/summary.tsx';
import { Timeline } from '../panels/timeline.tsx';
import { Why } from '../panels/why.tsx';
import type { Session } from '../session.ts';
import { ownPolicyTiers } from './own-policy-tiers.tsx';
import { isRoomy, promptTier, Stack, sideWidth, type Tier } from './stack.tsx';

/** Rows are kept for this many jobs, so that adding one does not move the panels. */
const USUAL_JOBS = 5;

export function SingleView({ session, size }: { session: Session; size: Size }): ReactElement {
  const { showsPlot, run, dialog } = session;
  const inner = innerWidth({ width: size.columns });
  const prompt = dialogPrompt(session, inner);
  const note = notePrompt(session, inner, size.rows - 6);
  const isSummary = session.isAtEnd && dialog?.kind !== 'guess';
  const few = Math.min(run.jobs.length, 4);
  const all = Math.max(run.jobs.length, USUAL_JOBS);
  // The titles, and under a lottery the ticket line.
  const chrome = gaugeOf(run).bars.kind === 'tickets' && !isSummary ? 2 : 1;

  const queue: Tier = {
    key: 'queue',
    least: chrome + Math.min(few, 2),
    wants: [chrome + few, 1 + USUAL_JOBS, showsPlot ? 0 : chrome + all],
    spare: 1,
    draw: (slot) =>
      isSummary ? (
        <Summary session={session} slot={slot} />
      ) : (
        <RunQueue session={session} slot={slot} showsShare={sideWidth(size) === 0} />
      ),
    side: (slot) => <Shares session={session} slot={slot} />,
  };
  const timeline: Tier = {
    key: 'timeline',
    least: 2 + Math.min(few, 2),
    wants: [2 + few, 3 + USUAL_JOBS, 3 + all, isRoomy(size) ? 0 : Infinity],
    spare: 3,
    draw: (slot) => <Timeline session={session} slot={slot} />,
  };
  const plot: Tier = {
    key: 'plot',
    least: showsPlot ? 4 : 6,
    wants: [0, showsPlot ? Infinity : 0, 0, Infinity],
    spare: showsPlot ? 3 : 4,
    draw: (slot) => <OwedPlot session={session} slot={slot} compares={false} />,
  };
  const why: Tier = {
    key: 'why',
    least: 3,
    wants: [note ? 0 : 4, 4, isRoomy(size) ? 5 : 0],
    spare: 2,
    draw: (slot) => <Why session={session} slot={slot} />,
    side: (slot) => <EventLog session={session} slot={slot} />,
  };

  const middle = showsPlot ? [plot] : isRoomy(size) ? [timeline, plot] : [timeline];
  const own = ownPolicyTiers(session, inner);
  // A run that has gone wrong has made no decision to explain.
  const reasons = session.experiment.fault ? [] : [why];
  const foot = prompt
    ? [...own, promptTier('prompt', prompt)]
    : [...reasons, ...own, ...(note ? [promptTier('note', note)] : [])];
  return <Stack session={session} size={size} tiers={[queue, ...middle, ...foot]} />;
}
