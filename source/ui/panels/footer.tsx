import type { ReactElement } from 'react';
import { width as widthOf } from '../../text/width.ts';
import type { Hint } from '../dialogs/dialog.ts';
import { KEYMAP, keyLabel } from '../keymap.ts';
import type { Session } from '../session.ts';
import { bold, muted } from '../theme.ts';
import { Lines } from './panel.tsx';

export function Footer({ session, width }: { session: Session; width: number }): ReactElement {
  const show = ([keys, does]: Hint): string =>
    `${bold(keys.map((key) => keyLabel(key, session.settings.ascii)).join(' '))} ${muted(does)}`;
  const hints = session.dialog?.hints.map(show) ?? fittingHints(session, width, show);
  return <Lines lines={[` ${hints.join('  ')}`]} width={width} />;
}

/** The best-ranked hints that fit, in the order of the keymap. */
function fittingHints(session: Session, width: number, show: (hint: Hint) => string): string[] {
  const hints = KEYMAP.flatMap(({ keys, hint, rank = 0, hintKeys = 1 }) => {
    const does = hint?.(session);
    return does ? [{ rank, text: show([keys.slice(0, hintKeys), does]) }] : [];
  });
  let room = width + 1;
  const kept = hints
    .toSorted((a, b) => a.rank - b.rank)
    .filter(({ text }) => {
      room -= widthOf(text) + 2;
      return room >= 0;
    });
  return hints.filter((hint) => kept.includes(hint)).map(({ text }) => text);
}
