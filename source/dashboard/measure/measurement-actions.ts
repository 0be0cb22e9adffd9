// Starting, stopping and closing a measurement, and taking in its result.
import { CannotMeasureError, type CaptureProgress } from '../../measure/measurement.ts';
import type { Experiment } from '../../replay/experiment.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { InputError } from '../../text/input-error.ts';
import { offerRecordings } from '../keys/actions/open.ts';
import { timelineRuler } from '../screens/charts/visible-time.ts';
import type { Session } from '../state/session.ts';
import { keepMeasurement } from '../state/state-folder.ts';
import { MeasurementResult, type PendingMeasurement } from './measurement-state.ts';

/** Brings the last measurement back if it is off screen and still of these jobs. Otherwise starts a new measurement. */
export function measureOrReopen(session: Session): void {
  const { pending, result } = session.measurements;
  if (pending) session.refuse('A measurement is under way. Press Esc to stop it.');
  else if (result && session.screen.kind !== 'measurement' && !result.isStale(session.experiment.scenario)) {
    showResult(session, result);
    session.say('This is the last measurement. Press m for a new one.');
  } else startMeasuring(session);
}

export function stopMeasuring(session: Session): void {
  session.measurements.abort();
  session.say('Stopped, with nothing measured.');
}

export function closeMeasurement(session: Session, result: MeasurementResult): void {
  result.isClosed = true;
  if (!result.isStale(session.experiment.scenario)) session.say('Press m to see the measurement again.');
}

function startMeasuring(session: Session): void {
  const { measurer } = session.options;
  if (!measurer) {
    offerRecordings(session, 'this machine is not set up for it.');
    return;
  }
  const scenario = { ...scenarioToMeasure(session.experiment), title: session.notes.title };
  const pending: PendingMeasurement = {
    abortController: new AbortController(),
    progress: { activity: 'finding a quiet CPU', fraction: 0 },
  };
  // A measurement that has been stopped may still report its progress or its result, which must be ignored.
  const enqueueUnlessStopped = (callback: () => void): void =>
    session.enqueue(() => {
      if (session.measurements.pending === pending) callback();
    });
  const onProgress = (progress: CaptureProgress): void =>
    enqueueUnlessStopped(() => {
      pending.progress = progress;
    });
  const finishWith = (callback: () => void): void =>
    enqueueUnlessStopped(() => {
      session.measurements.pending = undefined;
      callback();
    });

  session.measurements.pending = pending;
  // Drawing frames takes CPU time, which on a small machine would disturb the jobs.
  session.playback.isPaused = true;
  measurer(scenario, pending.abortController.signal, onProgress).then(
    (recording) => finishWith(() => receiveResult(session, new MeasurementResult(recording, scenario))),
    (error) => finishWith(() => reportFailure(session, error)),
  );
}

/** The jobs on screen. An edit made at or after the scenario's duration shows that the user wants to go past it. */
function scenarioToMeasure({ scenario, isEditedPastDuration }: Experiment): Scenario {
  return isEditedPastDuration ? { ...scenario, duration: undefined } : scenario;
}

function receiveResult(session: Session, result: MeasurementResult): void {
  session.measurements.result = result;
  if (result.isStale(session.experiment.scenario))
    session.say('Measured, but the jobs have changed meanwhile. Press m to measure these.');
  // A form is about the instant at which it was opened, so the clock must not move under it.
  else if (!session.dialog) {
    showResult(session, result);
    bringEventIntoView(session, result);
  }
  if (session.options.keepsUnsaved) keepCopy(session, result);
}

function keepCopy(session: Session, { measurement }: MeasurementResult): void {
  try {
    keepMeasurement(measurement);
    session.keptMeasurement = measurement;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.keptMeasurement = undefined;
    session.say('No copy of this measurement could be kept. Press s to save it.');
  }
}

/** Clears away whatever would keep the measurement off screen: see `Session.screen`. */
function showResult({ view, playback, experiment }: Session, result: MeasurementResult): void {
  const { end } = result.measurement;
  result.isClosed = false;
  view.isInspecting = false;
  view.enlargedPlot = undefined;
  playback.isPaused = true;
  if (experiment.now > end) experiment.seekTo(end);
}

/**
 * Goes to the latest event, or to the first if none has come yet. A user who has just watched an event stays where they
 * are, because the simulated policy's timeline is drawn only up to the present, and would lose what they saw.
 */
function bringEventIntoView(session: Session, { eventTimes, measurement }: MeasurementResult): void {
  const { now, experiment } = session;
  const event = eventTimes.findLast((time) => time <= now) ?? eventTimes.at(0);
  if (event === undefined) return;
  const isJustWatched = event <= now && now <= measurement.end && event >= timelineRuler(session).start;
  if (!isJustWatched) experiment.seekTo(event);
}

function reportFailure(session: Session, error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  if (error instanceof CannotMeasureError && !session.dialog) offerRecordings(session, error.message);
  else session.refuse(`Cannot measure this: ${error.message}`);
}
