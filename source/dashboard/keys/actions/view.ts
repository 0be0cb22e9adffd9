import { explanationOf } from '../../../policies/explanation.ts';
import { hasCounter } from '../../../policies/policy-columns.ts';
import type { PlotKind, Session } from '../../state/session.ts';

export function togglePlot(session: Session, kind: PlotKind): void {
  if (kind === 'counters' && session.plot !== kind && !hasCounters(session))
    session.refuse('A lottery keeps no counter to plot. Press f for the CPU owed.');
  else session.plot = session.plot === kind ? undefined : kind;
}

export function hasCounters({ experiment }: Session): boolean {
  return experiment.runs.some(hasCounter);
}

export function toggleInspection(session: Session): void {
  session.isInspecting = !session.isInspecting;
}

export function toggleSorting(session: Session): void {
  if (session.measurement) session.refuse('The kernel does not tell its order. Press Esc to see the run queue.');
  else if (session.isComparing) session.refuse('Each policy has an order of its own. Press c to see just one.');
  else if (!explanationOf(session.run.cpu.root).order && !session.isSorted)
    session.refuse('This policy has no order of picking to sort by.');
  else {
    session.isSorted = !session.isSorted;
    session.say(
      session.isSorted ? 'Rows are in the order of picking. Press S to fix them in place.' : 'Rows keep their place.',
    );
  }
}
