// Every report and screen says which version of Linux it models.
import { expect, test } from 'vitest';
import { simulate } from '../../source/index.ts';
import { cli, json } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { idealMeasurer } from '../support/real.ts';
import { equalJobs } from '../support/simulate.ts';

const RUN = '--job A --job B --duration 8 --policy eevdf';

test.each([
  [`run ${RUN}`, /unfairness +Linux\neevdf .* 6\.12\n/],
  [`run ${RUN} --policy stride --format csv`, /,kernel\n(eevdf,.*,6\.12\n){2}(stride,.*,\n){2}$/],
  [`run ${RUN} --format svg`, /Linux 6\.12/],
  [`run ${RUN} --format perfetto`, /"process_labels","args":\{"labels":"Linux 6\.12"/],
  [`trace ${RUN}`, /^eevdf \(Linux 6\.12\)\ntime /],
  [
    `trace ${RUN}:kernel=7.2 --blank --format markdown`,
    /^### eevdf:kernel=7\.2\n.*- kernel=7\.2: Linux 7\.2, which adds/s,
  ],
  [`fairness ${RUN}`, /\neevdf \(Linux 6\.12\)\n/],
  [`fairness ${RUN} --format csv`, /,kernel\neevdf,.*,6\.12\n/],
  ['check linux-cfs', /^linux-cfs \(Linux 6\.1\): /],
  ['run real-latecomer-7.2 --policy eevdf', /\nmodel +eevdf:kernel=7\.2\n6\.12 +eevdf \(Linux 6\.12\)\n.*\nA +6\.12 /s],
  ['run real-nice --format svg', /eevdf \(Linux 6\.12\)/],
])('%s', (line, saying) => {
  expect(cli(line).stdout).toMatch(saying);
});

test('JSON and the library have the field "kernel", for a model of Linux alone', () => {
  const kernels = ({ runs }) => runs.map(({ policy, kernel }) => [policy, kernel]);
  const expected = [
    ['eevdf', '6.12'],
    ['eevdf:kernel=7.2', '7.2'],
    ['cfs', undefined],
  ];
  for (const command of ['run', 'fairness'])
    expect(kernels(json(`${command} ${RUN} --policy eevdf:kernel=7.2 --policy cfs`))).toEqual(expected);
  expect(kernels({ runs: expected.map(([policy]) => simulate({ duration: 8, jobs: equalJobs(2) }, policy)) })).toEqual(
    expected,
  );
  expect(json('check eevdf:kernel=6.18')).toMatchObject({ kernel: '6.18', policy: 'eevdf:kernel=6.18' });
});

test('the header has the kernel, however long the title, and e changes it', async () => {
  const app = open({ title: 'A long title '.repeat(6), policy: 'eevdf:slice=1.5,hz=1000', jobs: equalJobs(2) });
  const header = () => app.screen.split('\n')[0];
  expect(header()).toContain('eevdf · Linux 6.12');
  await app.press('e down down right');
  expect(header()).toContain('Linux 6.18');
  await app.press('right escape');
  expect(header()).toContain('Linux 7.2');
  await app.press('u');
  expect(header()).toContain('Linux 6.12');
});

test('a comparison names each kernel, and a measurement has a strip for any that is not its model', async () => {
  expect((await open('eevdf-renice').press(': 9 2 enter')).screen).toMatch(
    /eevdf 6\.12 A+B{30,} .*eevdf 6\.18 A+(B{4}A{4})+/s,
  );
  const app = await open(
    { policy: ['eevdf', 'eevdf:kernel=7.2'], duration: 40, jobs: equalJobs(2) },
    { measurer: idealMeasurer },
  ).press('m');
  await app.wait(0.1);
  expect(
    app
      .body('timeline')
      .lanes.slice(0, 3)
      .map(({ label }) => label[0].text),
  ).toEqual(['eevdf 7.2', 'model', 'real']);
});

test('at 80×24, Why names the precise timer beside the news of an arrival', async () => {
  const app = open({ policy: 'eevdf:kernel=7.2', jobs: [...equalJobs(2), { name: 'C', arrive: 9 }] });
  expect((await app.press(': 1 8 enter')).prose).toMatch(
    /C's turn was ended by the precise timer, and A runs: .*C joined at 9 ms/,
  );
});

test('a slice that is too short for the model of the precise timer is said to be', () => {
  const noted = (policy) =>
    /a slice of 0.5 ms runs longer here/.test(cli(`run ${RUN}:${policy}`).stdout.replaceAll('\n', ' '));
  expect(['kernel=7.2,slice=0.5', 'kernel=7.2,slice=1', 'kernel=6.18,slice=0.5'].map(noted)).toEqual([
    true,
    false,
    false,
  ]);
});
