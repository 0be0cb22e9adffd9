import { Writable } from 'node:stream';
import { render } from 'ink';
import type { Capabilities } from '../terminal/capabilities.ts';
import { decoderOf } from '../terminal/keys.ts';
import { interruption, tendTerminal } from '../terminal/lifetime.ts';
import { Screen } from '../terminal/screen.ts';
import { App } from './components/app.tsx';
import { Controller } from './controller.ts';
import type { Display, Session } from './state/session.ts';

/** Runs the dashboard until it ends, however it ends. `beforeExit` is called even after a crash. */
export async function runDashboard(
  session: Session,
  capabilities: Capabilities,
  beforeExit: () => void,
): Promise<void> {
  const screen = new Screen(capabilities, decoderOf(process.stdin));
  const display = (): Display => ({ ...screen.size, isAscii: screen.isAscii });
  const controller = new Controller(session, display());
  const interrupted = interruption();
  tendTerminal(screen);
  screen.open();
  screen.probe(() => controller.fit(display()));

  // In debug mode Ink writes each frame whole and leaves the terminal alone, so our own painter can take over.
  const frames = new Writable({
    decodeStrings: false,
    write(frame: string, _encoding, done): void {
      // Ink also writes empty strings and cursor codes as it unmounts.
      if (frame.includes('\n')) screen.show(frame, !controller.isTicking);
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
      screen.forget();
      controller.fit(display());
    });
    process.exitCode = await Promise.race([interrupted, ink.waitUntilExit().then(() => 0)]);
  } finally {
    controller.quit();
    const closed = screen.retire();
    try {
      beforeExit();
    } finally {
      await closed;
      process.removeAllListeners('uncaughtException');
      process.stdin.destroy();
    }
  }
}
