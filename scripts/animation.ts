// npm run animation: films the built program in a pseudo-terminal, for the README.
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import gifenc from 'gifenc';
import { photograph } from './picture.ts';
import { Pty } from './pty.ts';

const COLOURS = 127;

let pty = new Pty(['--paused']);
const frames: { rgba: Uint8Array; width: number; height: number; delay: number }[] = [];

async function film(keys: string, awaited: string, delay: number): Promise<void> {
  pty.type(keys);
  await pty.sees(awaited);
  // The header is painted before the panels, so the frame may not be whole yet.
  await sleep(100);
  const { pixels, width, height } = photograph(pty.terminal);
  frames.push({ rgba: new Uint8Array(pixels), width, height, delay });
}

async function filmSteps(from: number, to: number, lastDelay: number): Promise<void> {
  for (let time = from + 1; time <= to; time++) await film('l', ` ${time} ms  paused`, time === to ? lastDelay : 250);
}

await pty.sees('quit');
await film(':68\r', '68 ms  paused', 250);
await filmSteps(68, 80, 800);
await film('a', 'Added D', 1800);
await filmSteps(80, 90, 600);
await film('v', 'over time', 1200);
await filmSteps(90, 100, 2500);
await film('n', 'replayed', 2500);
await filmSteps(100, 106, 800);
await film('nnvc', 'Timelines', 3000);
await film('f', 'CPU owed', 4000);
await film('fcpppp', 'under eevdf', 4000);
await film('pm', 'Findings', 5000);
pty.close();

pty = new Pty(['cpu-limit', '--paused']);
await pty.sees('quit');
for (let time = 30; time <= 390; time += 30) await film(`:${time}\r`, ` ${time} ms  paused`, time === 390 ? 4000 : 300);
pty.close();

const gif = gifenc.GIFEncoder();
// The frames that stay longest have all the colours between them.
const palette = gifenc.quantize(
  new Uint8Array(Buffer.concat(frames.filter(({ delay }) => delay >= 2500).map(({ rgba }) => rgba))),
  COLOURS,
);
let shown: Uint8Array | undefined;
for (const { rgba, width, height, delay } of frames) {
  const pixels = gifenc.applyPalette(rgba, palette);
  // Pixels that stay the same are left transparent, which compresses far better.
  const changes = pixels.map((colour, index) => (colour === shown?.[index] ? COLOURS : colour));
  const paddedPalette = shown
    ? undefined
    : [...palette, ...Array<number[]>(COLOURS + 1 - palette.length).fill([0, 0, 0])];
  gif.writeFrame(changes, width, height, {
    palette: paddedPalette,
    delay,
    transparent: true,
    transparentIndex: COLOURS,
    dispose: 1,
  });
  shown = pixels;
}
gif.finish();
writeFileSync('docs/demo.gif', gif.bytes());
console.log(`wrote docs/demo.gif: ${frames.length} frames`);
