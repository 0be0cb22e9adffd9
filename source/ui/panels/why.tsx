import type { ReactElement } from 'react';
import { MAX_TIME } from '../../scenario/limits.ts';
import { cut, padEnd, widest } from '../../text/width.ts';
import { policyLabel, shortName } from '../draw/labels.ts';
import { type Paragraph, typeset } from '../draw/paragraphs.ts';
import { decision, placement, warning } from '../reasons.ts';
import type { Session } from '../session.ts';
import { alert, bold, muted } from '../theme.ts';
import { innerWidth, Panel, type Slot } from './panel.tsx';

export function Why({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const paragraphs = session.isComparing
    ? reasonsOfEach(session)
    : session.isAtEnd
      ? nextSteps(session)
      : reasons(session);
  return <Panel slot={slot} title="Why" lines={typeset(paragraphs, innerWidth(slot), slot.rows)} />;
}

function reasons(session: Session): Paragraph[] {
  const { run } = session;
  const warned = warning(run);
  if (warned) {
    const { newcomers, file } = session.catalog.policyOf(session.policy);
    const canFix = file || 'option' in newcomers;
    const remedy = {
      text: file
        ? `Change ${shortName(session.catalog, session.policy)} and save it, to replay this run under the new code.`
        : 'Press n to replay this run with another rule for newcomers.',
      lead: '  ',
      paint: muted,
      isExtra: true,
    };
    return [
      { text: decision(run) },
      { text: warned, lead: alert('! '), indent: 2, paint: alert, isKey: true },
      ...(canFix ? [remedy] : []),
    ];
  }
  const placed = placement(session, run);
  if (placed) return [{ text: decision(run) }, { text: placed, lead: muted('▲ '), indent: 2, isKey: true }];
  const { edits, scenario } = session.experiment;
  const tip = { text: 'Press a to add a job, c to compare policies, or t for the tour.', paint: muted, isExtra: true };
  return [{ text: decision(run) }, ...(edits.length === 0 && scenario.notes.length === 0 ? [tip] : [])];
}

function nextSteps(session: Session): Paragraph[] {
  if (session.now === MAX_TIME) return [{ text: 'A run can go no further than this. Press 0 to start over.' }];
  const text = session.isOver
    ? 'No job is left to run. Press a to add one, p to replay under another policy, or 0 to start over.'
    : 'The scenario ends here. Press space to run on, a to add a job, or 0 to start over.';
  return [{ text }];
}

function reasonsOfEach(session: Session): Paragraph[] {
  const labels = session.policies.map((spec) => cut(policyLabel(session, spec), 20));
  return session.experiment.runs.map((run, index) => {
    const indent = widest(labels) + 1;
    const lead = padEnd(bold(labels[index]), indent);
    const warned = warning(run, true);
    if (warned) return { text: `! ${warned}`, lead, indent, paint: alert };
    return { text: placement(session, run) ?? decision(run), lead, indent };
  });
}
