import type { Hint } from '../keys/dialogs/dialog.ts';
import { KEYMAP, keyLabel } from '../keys/keymap.ts';
import type { Session } from '../state/session.ts';
import { joined, muted, strong, widthOf } from './lines.ts';
import type { Line } from './scene.ts';

const GAP = '  ';

/** The footer: the open dialog's keys, or else the best-ranked of the keymap's that fit. */
export function hintsOf(session: Session): Line {
  const { dialog, display, measurement } = session;
  const show = ([keys, does]: Hint): Line => [
    strong(keys.map((key) => keyLabel(key, display.isAscii)).join(' ')),
    muted(` ${does}`),
  ];
  if (dialog) return joined(dialog.hints.map(show), GAP);
  const hints = KEYMAP.flatMap(({ keys, hint, rank: usual = 0, measuredRank, hintKeys = 1 }) => {
    const rank = measurement ? measuredRank : usual;
    const does = hint?.(session);
    return does && rank !== undefined ? [{ rank, line: show([keys.slice(0, hintKeys), does]) }] : [];
  });
  let room = display.columns;
  const kept = hints
    .toSorted((a, b) => a.rank - b.rank)
    .filter(({ line }) => {
      room -= widthOf(line) + GAP.length;
      return room >= 0;
    });
  return joined(
    hints.filter((hint) => kept.includes(hint)).map(({ line }) => line),
    GAP,
  );
}
