import xterm, { type Terminal } from '@xterm/headless';

/** A terminal with no window, to show what our output would look like. */
export class Emulator {
  readonly terminal: Terminal;

  constructor(cols: number, rows: number) {
    this.terminal = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  }

  write(data: string | Uint8Array): Promise<void> {
    return new Promise((resolve) => this.terminal.write(data, resolve));
  }

  get text(): string {
    const { active } = this.terminal.buffer;
    const lines = Array.from(
      { length: this.terminal.rows },
      (_, row) => active.getLine(active.baseY + row)?.translateToString(true) ?? '',
    );
    return lines.map((line) => line.trimEnd()).join('\n');
  }
}
