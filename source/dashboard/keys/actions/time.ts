import { previousStop, stepAll } from '../../../replay/lockstep.ts';
import { MAX_SPEED, MAX_TIME } from '../../../scenario/limits.ts';
import { readTicks } from '../../../scenario/quantities.ts';
import { grouped } from '../../../text/numbers.ts';
import { type Session, ZOOMS } from '../../state/session.ts';
import { Form } from '../dialogs/form.ts';

const SPEEDS = [0.5, 1, 2, 4, 8, 16, 32, 64, 125, 250, 500, 1000, 2000, 4000, 8000, 15_000, 30_000, 60_000, MAX_SPEED];

/** The neighbour of `value` on a rising ladder, which `value` need not be on. */
export function nextRung(ladder: readonly number[], value: number, direction: -1 | 1): number | undefined {
  return direction > 0 ? ladder.find((rung) => rung > value) : ladder.findLast((rung) => rung < value);
}

/** The next instant that the clock must not pass: a note, the scenario's end, or the limit. */
function nextHalt({ now, script, experiment, measurement }: Session): number {
  if (measurement) return measurement.end;
  const { duration = 0 } = experiment.scenario;
  return Math.min(script.after(now), duration > now ? duration : MAX_TIME);
}

export function advance(session: Session, ms: number): void {
  goTo(session, Math.min(session.now + ms, nextHalt(session)));
}

/** Real jobs may outlast the simulated ones, so beside a measurement it is the end of that which counts. */
function goTo({ experiment, measurement }: Session, time: number): void {
  experiment.seekTo(Math.min(time, measurement?.end ?? time), !measurement);
}

/** The instants to step between, while a measurement has the screen. */
function measuredStops({ measured, measurement }: Session): readonly number[] | undefined {
  return measurement && measured?.stops;
}

export function pauseAtNote(session: Session): void {
  if (session.notes.length > 0) session.playing = false;
}

export function isHalted(session: Session): boolean {
  const { fault } = session.experiment;
  if (fault) session.refuse('The run cannot go past this error. Mend the policy and save it.');
  return fault !== undefined;
}

/** Says why time cannot move on, if it cannot. */
function isStuck(session: Session): boolean {
  const wanted = session.request?.press;
  if (isHalted(session)) return true;
  if (wanted) session.refuse(`Press ${wanted} to go on, or Esc to skip this note.`);
  else if (session.now === MAX_TIME)
    session.refuse(`A run cannot go past ${grouped(MAX_TIME)} ms. Press 0 to start over.`);
  else if (session.isOver && session.measurement)
    session.refuse('The measurement ends here. Press 0 to start over, or Esc to close it.');
  else if (session.isOver) session.refuse('No job is left to run. Press a to add one, or 0 to start over.');
  else return false;
  return true;
}

export function playOrPause(session: Session): void {
  if (session.isRunning) session.playing = false;
  else if (!isStuck(session)) {
    session.playing = true;
    if (session.isAtEnd) advance(session, 1);
  }
}

export function step(session: Session): void {
  session.playing = false;
  if (isStuck(session)) return;
  const next = measuredStops(session)?.find((stop) => stop > session.now);
  if (next) goTo(session, next);
  else stepAll(session.experiment.histories, nextHalt(session));
}

export function stepBack(session: Session): void {
  const { now, script, experiment } = session;
  const { duration = 0 } = experiment.scenario;
  const previous = measuredStops(session)?.findLast((stop) => stop < now);
  session.playing = false;
  if (now === 0) session.refuse('This is the start of the run.');
  else if (previous !== undefined) experiment.seekTo(previous);
  else
    experiment.seekTo(Math.max(previousStop(experiment.histories), script.before(now), duration < now ? duration : 0));
}

export function rewind(session: Session): void {
  session.playing = false;
  if (session.now === 0) session.refuse('This is the start of the run.');
  else session.experiment.seekTo(0);
}

export function jump(session: Session): void {
  session.dialog = new Form('Jump', [{ key: 'time', hint: 'in ms, or with a unit: 80, 1.5s' }], ({ time = '' }) => {
    goTo(session, readTicks(time, { min: 0, max: MAX_TIME }));
    session.playing = false;
  });
}

export function changeSpeed(session: Session, direction: -1 | 1): void {
  const speed = nextRung(SPEEDS, session.speed, direction);
  if (speed) session.chosenSpeed = speed;
  else session.refuse(direction > 0 ? 'This is the top speed.' : 'This is the lowest speed. Press l to step.');
}

export function changeZoom(session: Session, direction: -1 | 1): void {
  const zoom = nextRung(ZOOMS, session.zoom, direction);
  if (zoom) session.chosenZoom = zoom;
  else session.refuse(direction > 0 ? 'This is the widest view.' : 'This is the closest view.');
}
