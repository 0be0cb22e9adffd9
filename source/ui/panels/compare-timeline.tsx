import type { ReactElement } from 'react';
import { cut, padEnd, widest } from '../../text/width.ts';
import { policyLabel } from '../draw/labels.ts';
import { cpuStrip, markLine } from '../draw/lanes.ts';
import { windowOf } from '../draw/window.ts';
import type { Session } from '../session.ts';
import { bold, muted } from '../theme.ts';
import { innerWidth, Panel, type Slot } from './panel.tsx';

/** One strip to each policy, on one time axis. The marks are those of the policy in focus. */
export function CompareTimeline({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const { policies, focus, experiment } = session;
  const labels = policies.map((spec, index) => {
    const label = cut(policyLabel(session, spec), Math.floor(slot.width / 4));
    return index === focus ? bold(`▶ ${label}`) : `  ${label}`;
  });
  const gutter = widest(labels) + 1;
  const windows = experiment.histories.map((history) => windowOf(history, innerWidth(slot) - gutter, session.zoom));
  const strips = windows.map((window, index) => padEnd(labels[index], gutter) + cpuStrip(window));
  const spaced = slot.rows >= 2 * strips.length ? strips.flatMap((strip) => ['', strip]).slice(1) : strips;
  const axis = padEnd(muted('  ms'), gutter) + markLine(windows[focus], true);
  const subtitle = windows[focus].scale > 1 ? `${windows[focus].scale} ms/col` : undefined;
  return <Panel slot={slot} title="Timelines" subtitle={subtitle} lines={[...spaced, axis]} />;
}
