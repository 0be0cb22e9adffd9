import { type Progress, Unavailable } from '../../../measure/measuring.ts';
import type { Recording } from '../../../measure/recording/recording.ts';
import { timeOf } from '../../../replay/edits.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import { InputError } from '../../../text/input-error.ts';
import { Measured, type Measuring } from '../../state/measured.ts';
import type { Session } from '../../state/session.ts';
import { keepMeasurement } from '../../state/unsaved.ts';
import { offerRecordings } from './open.ts';

export function measure(session: Session): void {
  const { measured, experiment } = session;
  if (session.measuring) session.refuse('A measurement is under way. Press Esc to stop it.');
  else if (!measured || session.measurement || measured.isStale(experiment.scenario)) start(session);
  else {
    show(session, measured);
    session.say('This is the last measurement. Press m for a new one.');
  }
}

export function stopMeasuring(session: Session): void {
  session.stopMeasuring();
  session.say('Stopped, with nothing measured.');
}

export function closeMeasurement(session: Session, measured: Measured): void {
  measured.isClosed = true;
  if (!measured.isStale(session.experiment.scenario)) session.say('Press m to see the measurement again.');
}

/** The jobs on screen. An edit made past the scenario's end shows that the end no longer counts. */
function toMeasure({ experiment: { scenario, edits } }: Session): Scenario {
  const { duration = Infinity } = scenario;
  return edits.some((edit) => timeOf(edit) >= duration) ? { ...scenario, duration: undefined } : scenario;
}

function start(session: Session): void {
  const { measurer } = session.settings;
  if (!measurer) {
    offerRecordings(session, 'this machine is not set up for it.');
    return;
  }
  const scenario = toMeasure(session);
  const measuring: Measuring = {
    stopper: new AbortController(),
    progress: { doing: 'finding a quiet CPU', fraction: 0 },
  };
  // News of a measurement that has been stopped may still be on its way.
  const post = (task: () => void): void => session.post(() => session.measuring === measuring && task());
  const finish = (task: () => void): void =>
    post(() => {
      session.measuring = undefined;
      task();
    });
  const onProgress = (progress: Progress): void =>
    post(() => {
      measuring.progress = progress;
    });
  session.measuring = measuring;
  // Frames take CPU time, which on a small machine would disturb the jobs.
  session.playing = false;
  measurer(scenario, measuring.stopper.signal, onProgress).then(
    (recording) => finish(() => receive(session, recording, scenario)),
    (error) => finish(() => refuse(session, error)),
  );
}

function receive(session: Session, recording: Recording, basis: Scenario): void {
  session.measured = new Measured(recording, basis);
  if (session.measured.isStale(session.experiment.scenario))
    session.say('Measured, but the jobs have changed meanwhile. Press m to measure these.');
  // A form is about the instant at which it was opened, so the clock must not move under it.
  else if (!session.dialog) show(session, session.measured);
  if (session.settings.keepsUnsaved) keep(session, session.measured);
}

function keep(session: Session, { measurement }: Measured): void {
  try {
    keepMeasurement(measurement);
    session.keptMeasurement = measurement;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.keptMeasurement = undefined;
    session.say('No copy of this measurement could be kept. Press s to save it.');
  }
}

function show(session: Session, measured: Measured): void {
  const { end } = measured.measurement;
  measured.isClosed = false;
  session.isInspecting = false;
  session.plot = undefined;
  session.playing = false;
  if (session.now > end) session.experiment.seekTo(end);
}

function refuse(session: Session, error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  if (error instanceof Unavailable && !session.dialog) offerRecordings(session, error.message);
  else session.refuse(`Cannot measure this: ${error.message}`);
}
