import { setImmediate } from 'node:timers/promises';
import { render } from 'ink-testing-library';
import { onTestFinished, vi } from 'vitest';
import { DEFAULT_SCENARIO } from '../../source/scenario/bundled.ts';
import { plain } from '../../source/text/width.ts';
import { App } from '../../source/ui/app.tsx';
import { Controller } from '../../source/ui/controller.ts';
import { Session } from '../../source/ui/session.ts';
import { bundled, scenarioOf } from './simulate.ts';

/** Opens the dashboard, paused, on a bundled name, a list of jobs, or the keys of a file. Its clock is the test's. */
export function open(source = undefined, { columns = 80, rows = 24, ...settings } = {}) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const scenario = !source ? DEFAULT_SCENARIO : typeof source === 'string' ? bundled(source) : scenarioOf(source);
  const session = new Session({ scenario }, { paused: true, ...settings });
  const controller = new Controller(session, { columns, rows });
  const ink = render(null);
  const show = (size) => {
    // The library's terminal is always 100 columns wide.
    Object.defineProperty(ink.stdout, 'columns', { value: size.columns, configurable: true });
    controller.fit(size);
    ink.rerender(<App controller={controller} />);
  };
  show({ columns, rows });
  onTestFinished(() => {
    ink.unmount();
    vi.useRealTimers();
  });

  const settle = async () => {
    do await setImmediate();
    while (controller.isBusy);
    await setImmediate();
    ink.frames.length = 0;
    return app;
  };
  const app = {
    session,
    /** Keys by name, separated by spaces. `right*80` repeats one. */
    press(keys) {
      for (const word of keys.split(' ')) {
        const [key, times = 1] = word.split('*');
        for (let count = 0; count < Number(times); count++) controller.press(key);
      }
      return settle();
    },
    /** Bytes, as a terminal would send them, in one or more reads. */
    type(...reads) {
      for (const bytes of reads) ink.stdin.write(bytes);
      return settle();
    },
    async wait(seconds) {
      for (let ms = 0; ms < seconds * 1000; ms += 250) {
        vi.advanceTimersByTime(250);
        await settle();
      }
      return app;
    },
    resize(size) {
      show(size);
      return settle();
    },
    get styled() {
      return ink.lastFrame();
    },
    get screen() {
      return plain(ink.lastFrame());
    },
    /** The screen as running text, so that a sentence is found wherever it wraps. */
    get prose() {
      return app.screen.replaceAll('│', ' ').replace(/\s+/g, ' ');
    },
    /** The words in a job's row of the table, without its bar. */
    row(name) {
      const rows = app.screen.split('\n').map((line) =>
        line
          .replace(/[│▶▇·┃┊[\]]/g, ' ')
          .trim()
          .split(/\s+/),
      );
      return rows.find((words) => words[0] === name || (words[1] === name && /^[z●×]$/.test(words[0])));
    },
  };
  return app;
}
