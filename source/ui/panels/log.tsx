import type { ReactElement } from 'react';
import type { LogLine } from '../../engine/simulation.ts';
import { padStart, widest } from '../../text/width.ts';
import { muted } from '../theme.ts';
import type { Slot } from './panel.tsx';
import { Panel } from './panel.tsx';

/** The last lines that a user's policy printed, up to this instant. */
export function Log({ logged, slot }: { logged: readonly LogLine[]; slot: Slot }): ReactElement {
  const shown = logged.slice(-slot.rows);
  const gutter = widest(shown.map(({ at }) => `${at} ms`));
  const lines = shown.map(({ at, text }) => `${muted(padStart(`${at} ms`, gutter))} ${text.slice(0, 4 * slot.width)}`);
  return <Panel slot={slot} title="Log" lines={lines} />;
}
