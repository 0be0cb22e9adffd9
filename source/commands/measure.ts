import { fstatSync } from 'node:fs';
import { constants } from 'node:os';
import { checkWritable } from '../files/atomic-file.ts';
import { terminalOf } from '../files/descriptors.ts';
import { RECORDINGS } from '../input/bundled.ts';
import { captureRecording as measureHere } from '../measure/capture/capture.ts';
import { type Progress, Unavailable } from '../measure/measuring.ts';
import { isInBackground } from '../terminal/job-control.ts';
import { listenForKeys } from '../terminal/keys.ts';
import { InputError } from '../text/input-error.ts';
import { clearProgress, say, showProgress } from './messages.ts';
import { printMeasurement, type RecordingFlags } from './print-measurement.ts';
import { settingFromFlags } from './scenario-flags.ts';

const [STDOUT, STDERR] = [1, 2];

export async function measure(flags: RecordingFlags): Promise<void> {
  const setting = await settingFromFlags(flags, 'its jobs');
  // A minute's measurement should not be lost to a slip in a path.
  if (flags.output !== undefined && flags.output !== '-') checkWritable(flags.output);
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const hasKeys = canReadKeys();
  const show = ({ doing, fraction }: Progress): void =>
    showProgress(fraction, `${doing} (${hasKeys ? 'Esc' : 'Ctrl-C'} stops)`);

  process.once('SIGINT', stop);
  const release = hasKeys ? stopOnKeys(stop) : undefined;
  const recording = await measureHere(setting.scenario, stopper.signal, show)
    .catch((error) => (stopper.signal.aborted ? undefined : refuse(error)))
    .finally(() => {
      release?.();
      process.off('SIGINT', stop);
      clearProgress();
    });
  if (recording) return printMeasurement(recording, setting, flags);
  say('stopped, with nothing measured.');
  process.exitCode = 128 + constants.signals.SIGINT;
}

function refuse(error: unknown): never {
  if (error instanceof Unavailable)
    throw new InputError(
      `cannot measure here: ${error.message} To see a real kernel all the same, try "schedtui ${RECORDINGS[0]}". "schedtui list" has more.`,
    );
  throw error instanceof InputError ? new InputError(`cannot measure this: ${error.message}`) : error;
}

/** Not if a pager further down the pipe may want them. */
function canReadKeys(): boolean {
  return terminalOf(STDERR) !== undefined && !fstatSync(STDOUT).isFIFO() && process.stdin.isTTY && !isInBackground();
}

function stopOnKeys(stop: () => void): () => void {
  const { stdin } = process;
  stdin.setRawMode(true).on('error', stop);
  listenForKeys(stdin, (key) => ['escape', 'ctrl-c', 'ctrl-z', 'q'].includes(key) && stop());
  return () => stdin.setRawMode(false).destroy();
}
