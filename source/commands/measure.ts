// `schedtui measure`: runs a scenario's jobs on this machine's kernel, and reports on that beside the kernel's model.

import { fstatSync } from 'node:fs';
import { checkWritable } from '../files/atomic-file.ts';
import { STDERR_DESCRIPTOR, STDOUT_DESCRIPTOR, terminalStreamOf } from '../files/descriptors.ts';
import { BUNDLED_RECORDINGS } from '../input/bundled.ts';
import { CannotMeasureError, type CaptureProgress } from '../measure/measurement.ts';
import type { Recording } from '../measure/recording/recording.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { listenForKeys } from '../terminal/decoder.ts';
import { statusAfter } from '../terminal/hang-up.ts';
import { isInBackground } from '../terminal/job-control.ts';
import { InputError } from '../text/input-error.ts';
import { type MeasurementFlags, printMeasurement } from './support/print-measurement.ts';
import { readCommandInput } from './support/scenario-flags.ts';
import { clearProgress, printMessage, showProgress } from './support/stderr.ts';

/** In raw mode Ctrl-C and Ctrl-Z arrive as keys, and not as signals. */
const STOP_KEYS = ['escape', 'ctrl-c', 'ctrl-z', 'q'];

export async function measure(flags: MeasurementFlags): Promise<void> {
  const input = await readCommandInput(flags, 'measure again');
  // A measurement may take a minute, and should not then be lost to a slip in a path.
  if (flags.output !== undefined && flags.output !== '-') checkWritable(flags.output);
  const recording = await captureUnlessStopped(input.scenario);
  if (recording) return printMeasurement(recording, input, flags);
  printMessage('stopped, with nothing measured.');
  process.exitCode = statusAfter('SIGINT');
}

/** Shows the progress meanwhile. Returns undefined if the user stops the measurement. */
async function captureUnlessStopped(scenario: Scenario): Promise<Recording | undefined> {
  // Threads and child processes bring more of Node with them, which the other reports do not need.
  const { captureRecording } = await import('../measure/capture/capture.ts');
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const hasKeys = canReadKeys();
  const onProgress = (progress: CaptureProgress): void =>
    showProgress(progress.fraction, `${progress.activity} (${hasKeys ? 'Esc' : 'Ctrl-C'} stops)`);

  process.once('SIGINT', stop);
  const restoreTerminal = hasKeys ? listenForStopKeys(stop) : undefined;
  try {
    return await captureRecording(scenario, controller.signal, onProgress);
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    if (error instanceof CannotMeasureError)
      throw new InputError(
        `cannot measure here: ${error.message} ` +
          `To see a real kernel all the same, try "schedtui ${BUNDLED_RECORDINGS[0]}". "schedtui list" has more.`,
      );
    throw error instanceof InputError ? new InputError(`cannot measure this: ${error.message}`) : error;
  } finally {
    restoreTerminal?.();
    process.off('SIGINT', stop);
    clearProgress();
  }
}

/** If the output is a pipe, the keys are left alone, because a pager at its other end may want them. */
function canReadKeys(): boolean {
  return (
    terminalStreamOf(STDERR_DESCRIPTOR) !== undefined &&
    !fstatSync(STDOUT_DESCRIPTOR).isFIFO() &&
    process.stdin.isTTY &&
    !isInBackground()
  );
}

/** Returns a function that stops listening, and puts the terminal back as it was. */
function listenForStopKeys(stop: () => void): () => void {
  const { stdin } = process;
  stdin.setRawMode(true).on('error', stop);
  listenForKeys(stdin, (key) => {
    if (STOP_KEYS.includes(key)) stop();
  });
  return () => stdin.setRawMode(false).destroy();
}
