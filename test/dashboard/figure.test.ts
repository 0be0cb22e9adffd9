import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rasterise } from '../../scripts/picture.ts';
import { PALETTE } from '../../source/text/palette.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { LATECOMER } from '../support/simulate.ts';

async function figure(app, name = 'slide.svg') {
  const path = join(scratch(), name);
  await app.type(`s${path}\r`);
  const svg = readFileSync(path, 'utf8');
  // It is parsed as it is drawn.
  expect(rasterise(svg).width).toBeGreaterThanOrEqual(1280);
  return {
    svg,
    text: svg
      .replace(/<\/?tspan[^>]*>/g, '')
      .replace(/<[^>]+>/g, ' ')
      .replace(/\s+/g, ' '),
  };
}

test('a name that ends in .svg saves the screen as a figure, with a plot that had no room on it', async () => {
  const app = await open().press(': 8 0 enter a right*12');
  const { svg, text } = await figure(app, 'Slide.SVG');
  for (const words of ['92 ms', 'Run queue', '1200', 'D joins', 'pass over time', 'with 8 ms to go.'])
    expect(text).toContain(words);
  expect(text).not.toContain('Press');
  // D's pass rises evenly for 12 ms. Its first point is there twice.
  const [, path] = new RegExp(`<path d="([^"]+)" fill="none" stroke="${PALETTE[3].hex}"`).exec(svg);
  const heights = [...path.matchAll(/ ([\d.]+)/g)].map(([, y]) => Number(y)).slice(1);
  expect([heights.length, new Set(heights.slice(1).map((y, ms) => (heights[ms] - y).toFixed(1))).size]).toEqual([
    13, 1,
  ]);
  expect([app.prose.includes('Saved a figure'), app.session.hasUnsavedEdits]).toEqual([true, true]);
});

test('a comparison has a plot to each policy', async () => {
  const { text } = await figure(await open(LATECOMER).press('c : 1 1 0 enter'));
  expect(text).toMatch(/CPU owed .* stride zero .* stride min .* lottery .* cfs .* Why/);
});

test.each(['lottery', 'eevdf'])("under %s, users' text stays text", async (policy) => {
  const name = '<b>&"';
  const { svg } = await figure(
    await open({ policy, title: name, jobs: [{ name }, { name: 'w', count: 20 }] }).press('right*9 i'),
  );
  expect([svg.includes('<b>'), svg.includes('&lt;b&gt;&amp;&quot;')]).toEqual([false, true]);
});

test('a picture of another kind is refused, and not written as YAML', async () => {
  const folder = scratch();
  expect((await open().type(`s${folder}/slide.png\r`)).prose).toContain('End the name with .svg.');
  expect(readdirSync(folder)).toEqual([]);
});

test('a turn has its true length, though the screen rounds it to whole columns', async () => {
  const jobs = [100, 13, 17].map((work, index) => ({ name: 'ABC'[index], work }));
  const app = await open({ policy: 'fcfs', jobs }).type(':999\r');
  expect(app.screen).toMatch(/^│ B +·+▇+ +│$/m);
  const lengths = (await figure(app)).svg.matchAll(/font-weight="bold" text-anchor="middle">(\S+) ms</g);
  expect([...lengths].filter(([, ms]) => !['100', '13', '17'].includes(ms))).toEqual([]);
  const { cells } = app.body('timeline').lanes[2];
  expect(cells.reduce((sum, { start, end, share }) => sum + share * (end - start), 0)).toBeCloseTo(13);
});
