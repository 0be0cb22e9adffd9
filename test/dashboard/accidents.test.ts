import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { formatPolicy } from '../../source/policies/policy.ts';
import { seeded } from '../support/arbitraries.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { TRIO } from '../support/simulate.ts';

const pasted = (text) => `\x1b[200~${text}\x1b[201~`;
const policies = (app) => app.session.policies.map(formatPolicy);

describe('only keys act as keys', () => {
  test('a pasted word or command line does nothing', async () => {
    const [home, folder] = [process.cwd(), scratch()];
    process.chdir(folder);
    onTestFinished(() => process.chdir(home));
    const app = await open().type(pasted('quantum'), pasted('schedtui run --policy cfs\r'));
    expect([app.session.hasQuit, app.session.experiment.edits, readdirSync(folder)]).toEqual([false, [], []]);
    expect(app.screen).toContain('Pasted text is ignored');
  });

  test('a paste goes whole into a field, in its turn, and does not submit it', async () => {
    const app = await open().type(`:900000\rA${pasted('किताब\r')}`);
    expect([app.session.dialog.fields[0].value, app.session.run.jobs.length]).toEqual(['किताब', 3]);
  });

  test('replies, reports and pastes among the keys, split anywhere, leave the same screen', async () => {
    const noise = fc.oneof(
      fc.constantFrom(
        '\x1b[0n',
        '\x1b[<0;10;5M',
        '\x1b[M !!',
        '\x1b[?62;4c',
        '\x1b[12;40R',
        '\x1b[I',
        '\x1b]11;rgb:0/0/0\x1b\\',
      ),
      fc.string().map(pasted),
    );
    const key = fc.constantFrom(...'lhaxzjn[]u', '\x1b[C', '\x1b[6~');
    const steps = fc.array(fc.tuple(noise, key), { minLength: 1, maxLength: 8 });
    const [clean, noisy] = [open(), open()];
    await fc.assert(
      fc.asyncProperty(steps, fc.array(fc.nat(200), { maxLength: 6 }), async (pairs, cuts) => {
        const bytes = pairs.flat().join('');
        const ends = [0, ...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
        await clean.type(pairs.map(([, typed]) => typed).join(''));
        await noisy.type(...ends.slice(1).map((end, index) => bytes.slice(ends[index], end)));
        expect(noisy.styled).toBe(clean.styled);
      }),
      seeded(25),
    );
  });

  test('a letter of another alphabet gets a hint, but can be typed into a field', async () => {
    const app = await open().type('й');
    expect(app.screen).toContain('Switch your keyboard to a Latin layout.');
    expect((await app.type('Aй\r')).line('й')).toBeDefined();
  });
});

describe('no key acts by accident', () => {
  test.each([...'axqrn'])('%s after an answer is not a command', async (letter) => {
    const app = await open().press(`g c ${letter}`);
    const { hasQuit, dialog, experiment } = app.session;
    expect([hasQuit, dialog.kind, experiment.edits, policies(app), app.session.now]).toEqual([
      false,
      'guess',
      [],
      ['stride'],
      1,
    ]);
  });

  test('q in help only closes it', async () => {
    const app = await open().press('? q');
    expect([app.session.hasQuit, app.session.dialog]).toEqual([false, undefined]);
  });

  test('a job is not killed from behind the help, or from a terminal that is too small', async () => {
    const app = await open().press('? x');
    await (await app.resize({ columns: 60, rows: 20 })).press('x');
    expect(app.session.experiment.edits).toEqual([]);
    expect((await app.press('q')).session.hasQuit).toBe(true);
  });
});

describe('u', () => {
  const cfs = { policy: 'cfs', jobs: TRIO };

  test('undoes a tuning as a whole, and only then the edit before it', async () => {
    const app = await open(cfs).press('a e left left down right escape');
    expect(policies(app)).toEqual(['cfs:latency=24,granularity=8']);
    expect([policies(await app.press('u')), app.session.run.jobs.length]).toEqual([['cfs'], 4]);
    expect((await app.press('u')).session.run.jobs).toHaveLength(3);
  });

  test('undoes a new seed', async () => {
    const app = await open({ policy: 'lottery', jobs: TRIO }).press('e down right right u');
    expect(app.session.experiment.scenario.seed).toBe(0);
  });

  test('undoes a tuning whose policy has since changed its rule, or left the screen', async () => {
    expect(policies(await open(cfs).press('e left escape n u'))).toEqual(['cfs:join=zero']);
    expect(policies(await open(cfs).press('e left escape p u p*4'))).toEqual(['cfs']);
  });

  test('undoes one policy of a comparison, and not its namesake', async () => {
    const app = await open({ policy: ['stride', 'stride:join=min,quantum=2'], jobs: TRIO }).press('e right escape u');
    expect(policies(app)).toEqual(['stride', 'stride:join=min,quantum=2']);
  });

  test('has nothing to undo after a tuning that ends where it began', async () => {
    expect((await open(cfs).press('e left right escape u')).screen).toContain('no edit to undo');
  });
});
