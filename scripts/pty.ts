import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { type IPty, spawn } from '@lydell/node-pty';
import { Emulator } from './emulator.ts';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

interface PtyOptions {
  readonly columns?: number;
  readonly rows?: number;
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  /** The program to run in place of Node with the built schedtui. */
  readonly command?: string;
  /** Passes output to the screen no faster than this, queueing the rest as SSH would. */
  readonly bytesPerSecond?: number;
  /** Whether the terminal answers status requests. */
  readonly answers?: boolean;
  /** Stands between the terminal's answers and the program, to hold them back or change them. */
  readonly relay?: (reply: string, send: (bytes: string) => void) => void;
}

/** A program in a real pseudo-terminal, with an emulator for a screen. For tests, the benchmark and pictures. */
export class Pty extends Emulator {
  readonly child: IPty;
  /** Everything that the program has written. */
  output = '';
  exitCode: number | undefined;
  /** Where the program keeps its unsaved edits, away from the user's own. */
  private readonly stateFolder = mkdtempSync(join(tmpdir(), 'schedtui-state-'));
  private queue = Buffer.alloc(0);
  private readonly throttle: NodeJS.Timeout | undefined;

  constructor(args: readonly string[], options: PtyOptions = {}) {
    const {
      columns = 80,
      rows = 24,
      cwd,
      command,
      bytesPerSecond,
      answers = true,
      relay = (reply, send) => send(reply),
    } = options;
    super(columns, rows);
    const env = {
      PATH: process.env.PATH ?? '',
      TERM: 'xterm-256color',
      LANG: 'C.UTF-8',
      XDG_STATE_HOME: this.stateFolder,
      ...options.env,
    };
    this.child = spawn(command ?? process.execPath, command ? [...args] : [CLI, ...args], {
      cols: columns,
      rows,
      cwd,
      env,
      name: env.TERM,
    });
    // We hold the program's end of the terminal open too. If it closed as the program ended, output could be lost.
    const { ptsName } = this.child as IPty & { ptsName: string };
    const farEnd = openSync(ptsName, constants.O_RDONLY | constants.O_NOCTTY);
    this.child.onExit(({ exitCode, signal }) => {
      closeSync(farEnd);
      this.exitCode = signal ? 128 + signal : exitCode;
    });
    this.child.onData((data) => {
      this.output += data;
      if (bytesPerSecond) this.queue = Buffer.concat([this.queue, Buffer.from(data)]);
      else this.terminal.write(data);
    });
    if (answers) this.terminal.onData((reply) => relay(reply, (bytes) => this.type(bytes)));
    if (bytesPerSecond) this.throttle = setInterval(() => this.trickle(bytesPerSecond / 20), 50);
  }

  /** The bytes that have been written but have not reached the screen. */
  get backlog(): number {
    return this.queue.length;
  }

  type(keys: string): void {
    if (this.exitCode === undefined) this.child.write(keys);
  }

  resize(columns: number, rows: number): void {
    this.terminal.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  async until(condition: () => boolean, what = 'a condition'): Promise<void> {
    for (const deadline = Date.now() + 20_000; !condition(); await sleep(5)) {
      if (Date.now() > deadline) throw new Error(`gave up waiting for ${what} on this screen:\n${this.text}`);
    }
  }

  async sees(text: string | RegExp): Promise<void> {
    await this.until(() => (typeof text === 'string' ? this.text.includes(text) : text.test(this.text)), String(text));
  }

  async exited(): Promise<number | undefined> {
    await this.until(() => this.exitCode !== undefined && this.backlog === 0, 'the program to end');
    await this.write('');
    return this.exitCode;
  }

  close(): void {
    clearInterval(this.throttle);
    if (this.exitCode === undefined) this.child.kill('SIGKILL');
    rmSync(this.stateFolder, { recursive: true, force: true });
  }

  private trickle(bytes: number): void {
    this.terminal.write(this.queue.subarray(0, bytes));
    this.queue = this.queue.subarray(bytes);
  }
}
