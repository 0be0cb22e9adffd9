import { Writable } from 'node:stream';
import { render } from 'ink';
import type { Capabilities } from '../terminal/capabilities.ts';
import { decoderOf } from '../terminal/decoder.ts';
import { Screen } from '../terminal/screen.ts';
import { handleSuspendAndRedraw, untilInterrupted } from '../terminal/signals.ts';
import { App } from './components/app.tsx';
import { Controller } from './controller.ts';
import type { Session } from './state/session.ts';
import type { Display } from './state/view.ts';

/**
 * Connects a session to the terminal, and runs the dashboard until the user quits, a signal ends it, or it crashes.
 * `beforeExit` is called in each case. controller.ts describes the way from a key to a frame.
 */
export async function runDashboard(
  session: Session,
  capabilities: Capabilities,
  beforeExit: () => void,
): Promise<void> {
  const screen = new Screen(capabilities, decoderOf(process.stdin));
  const currentDisplay = (): Display => ({ ...screen.size, isAscii: screen.isAscii });
  const controller = new Controller(session, currentDisplay());
  const interrupted = untilInterrupted();
  handleSuspendAndRedraw(screen);
  screen.open();
  screen.checkSymbolWidth(() => controller.setDisplay(currentDisplay()));

  // Ink's own painter clears the scrollback when a frame fills the terminal. In debug mode Ink instead writes each
  // frame whole, so it is given this stream in place of stdout, and `screen` does the painting.
  const frames = new Writable({
    decodeStrings: false,
    write(frame: string, _encoding, done): void {
      // As it unmounts, Ink also writes empty strings and cursor codes, which are not frames.
      if (frame.includes('\n')) screen.show(frame, !controller.isClockDriven);
      done();
    },
  });
  const stdout = Object.defineProperty(frames, 'columns', { get: () => screen.size.columns }) as NodeJS.WriteStream;

  try {
    const ink = render(<App controller={controller} />, {
      stdout,
      debug: true,
      patchConsole: false,
      exitOnCtrlC: false,
      isScreenReaderEnabled: false,
    });
    process.stdout.on('resize', () => {
      screen.invalidate();
      controller.setDisplay(currentDisplay());
    });
    process.exitCode = await Promise.race([interrupted, ink.waitUntilExit().then(() => 0)]);
  } finally {
    controller.quit();
    const closed = screen.closeForGood();
    try {
      beforeExit();
    } finally {
      await closed;
      process.removeAllListeners('uncaughtException');
      process.stdin.destroy();
    }
  }
}
