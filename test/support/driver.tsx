import { setImmediate } from 'node:timers/promises';
import { render } from 'ink-testing-library';
import { onTestFinished, vi } from 'vitest';
import { App } from '../../source/dashboard/components/app.tsx';
import { Controller } from '../../source/dashboard/controller.ts';
import { Session } from '../../source/dashboard/state/session.ts';
import { DEFAULT_SCENARIO } from '../../source/input/bundled.ts';
import { stripStyles } from '../../source/text/width.ts';
import { bundled, scenarioOf } from './simulate.ts';

/** Opens the dashboard, paused, on a bundled name, a list of jobs, or the keys of a file. Its clock is the test's. */
export function open(source = undefined, { columns = 80, rows = 24, ...settings } = {}) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const scenario = !source ? DEFAULT_SCENARIO : typeof source === 'string' ? bundled(source) : scenarioOf(source);
  const session = new Session({ scenario }, { paused: true, ...settings });
  const controller = new Controller(session, { columns, rows });
  // Drawing is most of a key's cost, so React can be kept from hearing of a new scene.
  let isDrawing = true;
  const { subscribe } = controller;
  controller.subscribe = (listener) => subscribe(() => isDrawing && listener());
  const ink = render(null);
  const show = (size) => {
    // The library's terminal is always 100 columns wide.
    Object.defineProperty(ink.stdout, 'columns', { value: size.columns, configurable: true });
    controller.setDisplay(size);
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
    controller,
    /** Keys by name, separated by spaces. `right*80` repeats one. */
    press(keys) {
      for (const word of keys.split(' ')) {
        const [key, times = 1] = word.split('*');
        for (let count = 0; count < Number(times); count++) controller.press(key);
      }
      return settle();
    },
    /** As `press`, but no frame is drawn. The screen catches up at the next key that is drawn, or at `redraw`. */
    async pressWithoutDrawing(keys) {
      isDrawing = false;
      await app.press(keys);
      isDrawing = true;
    },
    redraw: () => app.resize(session.display),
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
      return stripStyles(ink.lastFrame());
    },
    /** The screen as running text, so that a sentence is found wherever it wraps. */
    get prose() {
      return app.screen.replaceAll('│', ' ').replace(/\s+/g, ' ');
    },
    /** A job's line in the table. */
    line(name) {
      return app.screen.split('\n').find((line) => /^│ [▶z●× ][[ ](\S+?)]? /.exec(line)?.[1] === name);
    },
    /** What a job has under each of these titles, to which its cells are flush right. */
    cells(name, ...titles) {
      const header = app.screen.split('\n').find((line) => /^│ +job /.test(line));
      return titles.map((title) => {
        const at = header.indexOf(` ${title} `);
        return at < 0 ? undefined : /\S*$/.exec(app.line(name).slice(0, at + 1 + title.length))[0];
      });
    },
    /** The body of the first panel of a kind, as plain data. */
    body(kind) {
      return controller.getScene().content.panels.find(({ body }) => body.kind === kind)?.body;
    },
  };
  return app;
}
