// npm run bench [-- WORD]: measures the targets of docs/performance.md, or those whose name has WORD in it.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI } from '../../scripts/pty.ts';
import { CATALOG } from '../../source/catalog.ts';
import { readInputFile } from '../../source/input/read-file.ts';
import { kernelName } from '../../source/measure/kernel-release.ts';
import { measurementOf } from '../../source/measure/measurement.ts';
import { modelErrorOf } from '../../source/measure/verdict.ts';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import {
  bundleOneBox,
  inUnits,
  medianOf,
  peakMemory,
  probe,
  ratioOf,
  timeCli,
  timeFirstFrame,
  timeKey,
  timeUnit,
  timeUnitBeside,
  withDashboard,
} from './tools.ts';

const MB = 2 ** 20;
/** What docs/architecture.md allows history for a few jobs that never sleep. */
const HISTORY_BOUND = 2 * MB;

const timed = (what, limit, units, detail = '') => [
  what,
  `≤ ${limit} unit${limit === 1 ? '' : 's'}`,
  `${units.toFixed(2)}${detail}`,
  units <= limit,
];
const untargeted = (what, units) => [what, 'none', units.toFixed(2), true];

async function bytes() {
  return withDashboard([], async (pty) => {
    // Long enough for the timeline to turn a page.
    const seconds = 40;
    const written = pty.output.length;
    await sleep(seconds * 1000);
    const rate = Math.round(Buffer.byteLength(pty.output.slice(written)) / seconds);
    const clears = pty.output.match(/\x1b\[[23]J|\x1bc/g)?.length ?? 0;

    await timeKey(pty, ' ', (text) => text.includes('paused'));
    const paused = pty.output.length;
    await sleep(3000);
    const [pausedBytes, { timers }] = [pty.output.length - paused, await probe(pty)];
    return [
      [
        'bytes written by the default dashboard, 120×40',
        '≤ 3,000 a second, no clears',
        `${rate}, ${clears} clears`,
        rate <= 3000 && !clears,
      ],
      ['paused', 'no bytes, no timers', `${pausedBytes} bytes, ${timers} timers`, !pausedBytes && !timers],
    ];
  });
}

async function firstFrame() {
  const oneBox = await bundleOneBox();
  const against = (args) =>
    ratioOf(
      61,
      () => timeFirstFrame([CLI, ...args]),
      () => timeFirstFrame([oneBox]),
    );
  const [plain, fromFile] = [await against([]), await against(['latecomer'])];
  return [
    ['first frame, against an Ink program that draws one box', '≤ 1.8×', `${plain.toFixed(2)}×`, plain <= 1.8],
    ['the same for `latecomer`, which is read from a file', 'none', `${fromFile.toFixed(2)}×`, true],
  ];
}

/** The CPU time of all the program's threads, so that garbage collection and compiling count too. */
async function frameCpu() {
  const units = await withDashboard([], (pty) => {
    const cpuMsPerFrame = async () => {
      const before = await probe(pty);
      pty.output = '';
      await sleep(2000);
      const { cpuMs } = await probe(pty);
      // Each frame ends by ending a synchronized update.
      return (cpuMs - before.cpuMs) / pty.output.match(/\x1b\[\?2026l/g).length;
    };
    return ratioOf(15, cpuMsPerFrame, () => timeUnitBeside(pty));
  });
  return [timed('CPU for one frame at 120×40', 0.75, units)];
}

/** Presses a key of a paused dashboard as a person would, with a wait between the presses. */
const keyInUnits = (pty, key, isThere) =>
  inUnits(15, async (index) => {
    await sleep(120);
    return timeKey(pty, key, isThere?.(index));
  });

/** The same while the clock runs. The waits differ, so that the presses are spread over the longest of its frames. */
function runningKeyInUnits(pty, key, isThere) {
  const press = async (index) => {
    await sleep(350 + 23 * index);
    return timeKey(pty, key, isThere(index));
  };
  return ratioOf(15, press, () => timeUnitBeside(pty));
}

async function jumpTo(pty, time) {
  await timeKey(pty, `:${time}\r`, (text) => text.includes(`${time.toLocaleString('en')} ms  paused`));
}

async function keys() {
  const paused = (args) =>
    withDashboard(['--paused', ...args], async (pty) => {
      await jumpTo(pty, 100_000);
      return { '→': await keyInUnits(pty, 'l'), '←': await keyInUnits(pty, 'h'), a: await keyInUnits(pty, 'a') };
    });
  // A running screen changes anyway, so wait for the message that only this key brings.
  const added = (letters) => (index) => (text) => text.includes(`Added ${letters[index]} `);
  const flatOut = (args, letters) =>
    withDashboard(['--speed', '120000', ...args], async (pty) => ({
      a: await runningKeyInUnits(pty, 'a', added(letters)),
    }));
  const crowd = ['--job', 'w:count=10000'];
  const row = (what, limit, times) =>
    timed(
      what,
      limit,
      Math.max(...Object.values(times)),
      ` (${Object.entries(times)
        .map(([key, units]) => `${key} ${units.toFixed(2)}`)
        .join(', ')})`,
    );
  return [
    row('a key, paused', 1, await paused([])),
    row('a key at top speed', 1.5, await flatOut([], 'DEFGHIJKLMNOPQR')),
    row('a key, paused, with 10,000 jobs', 2, await paused(crowd)),
    row('a key at top speed with 10,000 jobs', 3, await flatOut(crowd, 'ABCDEFGHIJKLMNO')),
  ];
}

async function stepBack() {
  const bundled = await withDashboard(['--paused'], async (pty) => {
    await jumpTo(pty, 1_000_000);
    return keyInUnits(pty, 'h');
  });
  // A user's policy has no checkpoints, so it replays from time 0.
  const own = await withDashboard(['--paused', '--policy', 'examples/stride.js'], async (pty) => {
    await jumpTo(pty, 100_000);
    return keyInUnits(pty, 'h', () => {
      const before = /[\d,]+ ms {2}paused/.exec(pty.text)[0];
      return (text) => text.includes('paused') && !text.includes(before);
    });
  });
  return [
    timed('step back after a million ticks', 1.5, bundled),
    untargeted('step back under `examples/stride.js`, after 100,000 ticks', own),
  ];
}

/** What is known to be slow, and has no target. */
async function slowPaths() {
  const replay = await withDashboard(['--paused'], async (pty) => {
    await jumpTo(pty, 7_200_000);
    const rules = ['the lowest', 'global', 'at 0'];
    return inUnits(6, (index) =>
      timeKey(pty, 'n', (text) => text.includes('paused') && text.split('\n')[0].includes(rules[index % 3])),
    );
  });
  const folder = mkdtempSync(join(tmpdir(), 'schedtui-bench-'));
  const timeFile = (name, head, row) => {
    writeFileSync(join(folder, name), head + Array.from({ length: 100_000 }, (_, index) => row(index)).join(''));
    return inUnits(5, () => timeCli(`trace ${join(folder, name)} --duration 1 --format csv`));
  };
  const rows = [
    ['`n`, which replays from time 0, after two simulated hours', replay],
    [
      '`trace` of 1 ms of a 3.8 MB scenario of 100,000 jobs',
      await timeFile('jobs.yaml', 'jobs:\n', (index) => `  - { name: job${index}, tickets: 1000 }\n`),
    ],
    [
      '`trace` of 1 ms of a table of 100,000 jobs',
      await timeFile('jobs.csv', 'name,tickets\n', (index) => `job${index},1000\n`),
    ],
  ];
  rmSync(folder, { recursive: true });
  return rows.map(([what, units]) => untargeted(what, units));
}

async function homework() {
  const line = 'homework -l 100000:100,100000:50,100000:250 -c';
  return [timed(`\`${line}\``, 8, await inUnits(11, () => timeCli(line)))];
}

async function longRun() {
  const [long, short] = ['run --duration 10000000', 'run --duration 1000000'];
  const ratio = (await medianOf(3, () => peakMemory(long))) / (await medianOf(3, () => peakMemory(short)));
  return [
    timed(`\`${long}\``, 25, await inUnits(7, () => timeCli(long))),
    ['its peak memory against a run a tenth as long', '≤ 1.2×', `${ratio.toFixed(2)}×`, ratio <= 1.2],
  ];
}

async function manyJobs() {
  const rows = [];
  for (const { name } of POLICIES) {
    const time = (count) => () => timeCli(`run --duration 2000000 --policy ${name} --job w:count=${count}`);
    const ratio = await ratioOf(5, time(10_000), time(10));
    rows.push([`2,000,000 ticks, 10,000 jobs against 10: \`${name}\``, '≤ 4×', `${ratio.toFixed(2)}×`, ratio <= 4]);
  }
  return rows;
}

async function manyGroups() {
  const folder = mkdtempSync(join(tmpdir(), 'schedtui-bench-'));
  const groups = Array.from({ length: 100 }, (_, index) => ({ name: `g${index}` }));
  const jobs = groups.map(({ name }) => ({ name: `${name}-`, count: 100 }));
  const [flat, grouped] = [
    { jobs },
    { groups, jobs: jobs.map((job, index) => ({ ...job, group: groups[index].name })) },
  ].map((scenario, index) => {
    writeFileSync(join(folder, `${index}.json`), JSON.stringify(scenario));
    return join(folder, `${index}.json`);
  });
  const rows = [];
  for (const { name } of POLICIES) {
    const time = (file) => () => timeCli(`run ${file} --duration 2000000 --policy ${name}`);
    const ratio = await ratioOf(5, time(grouped), time(flat));
    rows.push([`the 10,000 in 100 groups against none: \`${name}\``, '≤ 3×', `${ratio.toFixed(2)}×`, ratio <= 3]);
  }
  rmSync(folder, { recursive: true });
  return rows;
}

/** Each row gives the worst of the bundled policies. The runs are long, so that starting the program counts little. */
async function manyCpus() {
  const time = (policy, cpuCount, jobCount, ms) => () =>
    timeCli(`run --duration ${ms} --policy ${policy} --cpus ${cpuCount} --job w:count=${jobCount}`);
  async function row(what, limit, shape, referenceShape) {
    const ratios = [];
    for (const { name } of POLICIES)
      ratios.push({ name, ratio: await ratioOf(7, time(name, ...shape), time(name, ...referenceShape)) });
    const [{ name, ratio }] = ratios.sort((a, b) => b.ratio - a.ratio);
    return [what, `≤ ${limit}×`, `${ratio.toFixed(2)}× (\`${name}\`)`, ratio <= limit];
  }
  return [
    await row('a ms of each CPU, 32 jobs on 8 CPUs against 4 on one', 3, [8, 32, 2_000_000], [1, 4, 16_000_000]),
    await row('4 busy CPUs and 60 idle ones, against only the 4', 2, [64, 4, 4_000_000], [4, 4, 4_000_000]),
  ];
}

/** Nice 0 against nice 5, as real threads. Each run's figures are its own ratios, and the rows give the worst of five. */
async function realKernel() {
  const measurements = Array.from({ length: 5 }, () => {
    const json = execFileSync(process.execPath, [CLI, ...'measure --job A --job B:nice=5 --format json'.split(' ')]);
    return measurementOf(readInputFile(json, 'measure', CATALOG).recording);
  });
  const [share, turns] = ['share', 'turns'].map((key) =>
    Math.max(...measurements.map((each) => modelErrorOf(each)[key])),
  );
  const kernel = kernelName(measurements[0].recording.kernel);
  return [
    [
      `nice 0 against 5 on ${kernel}: share against the model's`,
      '≤ 2 points',
      `${(100 * share).toFixed(1)} points`,
      share <= 0.02,
    ],
    ["its number of turns against the model's", '≤ 20%', `${(100 * turns).toFixed(1)}%`, turns <= 0.2],
  ];
}

async function heap() {
  const measure = async (pty) => {
    const sizes = [];
    for (let frame = 1; frame <= 20_000; frame++) {
      await timeKey(pty, 'l');
      pty.output = '';
      if (frame === 2000 || frame === 20_000) sizes.push((await probe(pty)).heap);
    }
    return sizes;
  };
  const [early, late] = await withDashboard(['--paused'], measure, ['--expose-gc']);
  const figure = `${((late - early) / MB).toFixed(2)} MB more (${(early / MB).toFixed(1)} to ${(late / MB).toFixed(1)})`;
  return [
    [
      'heap after 20,000 frames against 2,000',
      `≤ ${HISTORY_BOUND / MB} MB more`,
      figure,
      late - early <= HISTORY_BOUND,
    ],
  ];
}

const PARTS = [
  firstFrame,
  frameCpu,
  keys,
  stepBack,
  bytes,
  slowPaths,
  homework,
  longRun,
  manyJobs,
  manyGroups,
  manyCpus,
  realKernel,
  heap,
];

const words = process.argv.slice(2);
const chosen = PARTS.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
if (chosen.length === 0) throw new Error(`no such part. The parts are ${PARTS.map(({ name }) => name).join(', ')}.`);

const unit = await medianOf(15, timeUnit);
console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}. One unit is \`node -e 0\`: ${unit.toFixed(0)} ms.\n`,
);
console.log('| what | target | measured | |\n| --- | --- | --- | --- |');
for (const part of chosen) {
  for (const [what, target, figure, isMet] of await part())
    console.log(`| ${what} | ${target} | ${figure} | ${isMet ? 'met' : 'MISSED'} |`);
}
