import { isRunnable, type Job } from '../engine/job.ts';
import type { Simulation } from '../engine/simulation.ts';
import { names } from '../text/words.ts';
import type { Session } from './session.ts';

/** How long a newcomer's placement stays on screen, in seconds at the policy's own pace. */
const PLACEMENT_SECONDS = 3;

export function decision(run: Simulation): string {
  if (run.running) return run.scheduler.why(run.running, run);
  if (run.allExited) return 'The CPU is idle: no job is left to run.';
  return `The CPU is idle: no job is runnable.${run.done ? ' Select a sleeper, and press z to wake it.' : ''}`;
}

/** A brief warning leaves out the cause. */
export function warning(run: Simulation, isBrief = false): string | undefined {
  const monopoly = run.scheduler.monopoly?.(run);
  if (!monopoly) return undefined;
  const { hogs, cause, held, left } = monopoly;
  const [it, has] = hogs.length === 1 ? ['It', 'has'] : ['They', 'have'];
  const rest = left === undefined ? '' : `, with ${left} ms to go`;
  return `${names(hogs)}${isBrief ? '' : ` ${cause}. ${it}`} ${has} held the CPU for ${held} ms${rest}.`;
}

/** How the latest newcomer was placed. Of several at one instant, it is the selected job, else the one that runs. */
export function placement(session: Session, run: Simulation): string | undefined {
  // The jobs that a run starts with are not news for long.
  const since = Math.max(run.now - PLACEMENT_SECONDS * session.pace, Math.min(1, run.now));
  const interest = (job: Job): number =>
    4 * job.joinedAt + (job.id === session.job.id ? 2 : Number(job === run.running));
  const recent = run.jobs.filter(
    (job) => job.joinedAt >= since && isRunnable(job) && (job.joinedAt > 0 || isAdded(session, job)),
  );
  if (recent.length === 0) return undefined;
  return run.scheduler.whyPlaced(
    recent.reduce((a, b) => (interest(b) >= interest(a) ? b : a)),
    run,
  );
}

function isAdded({ experiment }: Session, job: Job): boolean {
  return experiment.edits.some((edit) => 'job' in edit && edit.job.name === job.name);
}
