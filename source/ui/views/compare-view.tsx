import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { CompareTable, TABLE_CHROME } from '../panels/compare-table.tsx';
import { CompareTimeline } from '../panels/compare-timeline.tsx';
import { OwedPlot } from '../panels/owed-plot.tsx';
import { innerWidth } from '../panels/panel.tsx';
import { dialogPrompt, notePrompt } from '../panels/prompts.ts';
import { Why } from '../panels/why.tsx';
import type { Session } from '../session.ts';
import { ownPolicyTiers } from './own-policy-tiers.tsx';
import { isRoomy, promptTier, Stack, type Tier } from './stack.tsx';

export function CompareView({ session, size }: { session: Session; size: Size }): ReactElement {
  const { showsPlot } = session;
  const inner = innerWidth({ width: size.columns });
  const prompt = dialogPrompt(session, inner);
  const note = notePrompt(session, inner, size.rows - 8);
  const count = session.policies.length;
  const jobs = session.run.jobs.length;
  const roomy = isRoomy(size);

  const timeline: Tier = {
    key: 'timeline',
    least: count + 1,
    wants: [0, 0, size.rows >= 44 ? 2 * count : 0],
    spare: showsPlot ? 5 : 1,
    draw: (slot) => <CompareTimeline session={session} slot={slot} />,
  };
  const table: Tier = {
    key: 'table',
    least: TABLE_CHROME + Math.min(jobs, 3),
    wants: [TABLE_CHROME + Math.min(jobs, 4), TABLE_CHROME + Math.min(jobs, 5), TABLE_CHROME + jobs],
    spare: 2,
    draw: (slot) => <CompareTable session={session} slot={slot} />,
  };
  const plot: Tier = {
    key: 'plot',
    least: showsPlot ? 5 : 7,
    wants: [0, 0, 0, Infinity],
    spare: showsPlot ? 1 : 4,
    draw: (slot) => <OwedPlot session={session} slot={slot} compares />,
  };
  const why: Tier = {
    key: 'why',
    least: count,
    wants: [count + 2, size.columns >= 160 ? 0 : 2 * count + Number(count < 4), 0, roomy ? 0 : Infinity],
    spare: 3,
    draw: (slot) => <Why session={session} slot={slot} />,
  };

  const body = showsPlot
    ? [...(roomy ? [timeline] : []), plot]
    : [timeline, table, ...(roomy ? [plot] : []), ...(prompt || session.experiment.fault ? [] : [why])];
  const foot = prompt ?? note;
  return (
    <Stack
      session={session}
      size={size}
      tiers={[...body, ...ownPolicyTiers(session, inner), ...(foot ? [promptTier('prompt', foot)] : [])]}
    />
  );
}
