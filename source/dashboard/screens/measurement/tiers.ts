// Which panels a measurement has, and what they ask for.

import { BLOCK } from '../../../text/glyphs.ts';
import { percent } from '../../../text/numbers.ts';
import { wrap } from '../../../text/wrap.ts';
import type { Measured, Measuring } from '../../state/measured.ts';
import type { FrameContext } from '../frame-context.ts';
import { alert, muted, plain, prose, rowsOf, strong } from '../lines.ts';
import { typeset } from '../paragraphs.ts';
import type { Entry, Panel } from '../scene.ts';
import type { PanelSlot } from '../stack.ts';
import { FIGURES_CHROME, figuresPanel } from './figures.ts';
import { closeUpChrome, closeUpPanel, laneRows, OVERVIEW_CHROME, overviewPanel } from './timelines.ts';

/** The jobs that get rows and lanes before the screen has room to spare. */
const MANY = 10;
const PROGRESS_BAR = 20;
const ON_ORDER = 'Near ties fall either way, so the order of turns may differ.';

export function measuredTiers(look: FrameContext, measured: Measured): PanelSlot[] {
  const { session } = look;
  const { measurement } = measured;
  const upTo = (most: number): number => Math.min(most, measurement.real.figures.length);
  const table: PanelSlot = {
    least: FIGURES_CHROME + upTo(2),
    // Jobs can be paged through, and findings cannot, so those come first.
    wants: { usual: FIGURES_CHROME + upTo(MANY), most: FIGURES_CHROME + upTo(Infinity) },
    shrinkPriority: session.dialog?.kind === 'form' ? 'last' : undefined,
    fill: (rows) => figuresPanel(look, measured, rows),
  };
  const chrome = closeUpChrome(session);
  const closeUp: PanelSlot = {
    least: chrome,
    wants: { ample: chrome + laneRows(measurement, upTo(MANY)) },
    shrinkPriority: 'timeline',
    fill: (rows) => closeUpPanel(look, measurement, rows),
  };
  const findings = findingsTier(look, measured);
  const overview: PanelSlot = {
    least: OVERVIEW_CHROME + laneRows(measurement, upTo(MANY)),
    shrinkPriority: 'extra plot',
    isOptional: true,
    fill: (rows) => overviewPanel(look, measurement, rows),
  };
  // The overview comes last of all, after every lane of the close-up.
  const needed = [table, closeUp, findings, overview].reduce(
    (rows, { least, wants }) => rows + 1 + Math.max(least, wants?.usual ?? 0, wants?.ample ?? 0),
    3,
  );
  return [table, closeUp, ...(needed <= session.display.rows ? [overview] : []), findings];
}

/** A caveat to a line where there is room, and else as running text. */
function findingsTier({ width }: FrameContext, { verdict }: Measured): PanelSlot {
  const lead = rowsOf(wrap(verdict.finding, width), verdict.isDisturbed ? alert : strong);
  const listed = [...verdict.caveats, ON_ORDER].flatMap((caveat) => wrap(caveat, width));
  const running = (most: number): Entry[] => typeset([{ text: verdict.caveats.join(' ') }], width, most);
  const whole = lead.length + running(Infinity).length;
  const fill = (rows: number): Panel => {
    const room = rows - lead.length;
    const entries = [...lead, ...(listed.length <= room ? rowsOf(listed) : running(room))].slice(0, rows);
    return {
      title: 'Findings',
      caption: rows < whole ? [muted('not all fit')] : undefined,
      rows,
      body: prose(entries),
    };
  };
  return {
    least: Math.min(whole, 3),
    wants: { basic: whole, most: lead.length + listed.length },
    shrinkPriority: 'reasons',
    fill,
  };
}

export function progressPanel({ progress: { doing, fraction } }: Measuring): Panel {
  const done = Math.floor(fraction * PROGRESS_BAR);
  const bar = [plain(BLOCK.repeat(done)), muted('·'.repeat(PROGRESS_BAR - done))];
  const text = [...bar, strong(percent(fraction, 1).padStart(5)), plain(`  ${doing}`)];
  return { title: 'Measuring', caption: [muted('Esc stops')], rows: 1, body: prose([{ text }]) };
}
