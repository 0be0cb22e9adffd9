import fc from 'fast-check';

/**
 * `.ci/run` sets this. Without it, the random tests try only the first fifth of their cases, so that `npm test` is
 * quick.
 */
export const IS_THOROUGH = process.env.THOROUGH === '1';

/**
 * The options of a random test that has this many cases in all. The seed is fixed, so every run tries the same ones.
 */
export const seeded = (cases = 150) => ({ seed: 9, numRuns: IS_THOROUGH ? cases : Math.ceil(cases / 5) });

export const POLICY_SPECS = [
  'lottery',
  'lottery:quantum=3',
  'lottery:quantum=7,compensate=true,draws=63,85000,70',
  'stride:join=zero',
  'stride:join=min',
  'stride:join=global',
  'stride:join=min,quantum=3',
  'stride:join=global,quantum=4',
  'stride:constant=1,tie=least-cpu,join=min',
  'stride:constant=1024,tie=longest-wait,quantum=2',
  'cfs',
  'cfs:tie=last',
  'cfs:join=zero,latency=15,granularity=1',
  'linux-cfs',
  'linux-cfs:latency=6,granularity=1.5,wakeup=1,hz=1000',
  'linux-cfs:hz=300',
  'linux-cfs:arrival=wake',
  'eevdf',
  'eevdf:slice=1.5,hz=400',
  'eevdf:slice=0.7,hz=1000',
  'eevdf:slice=6,hz=100',
  'eevdf:slice=1.4,arrival=wake',
  'eevdf:kernel=6.18',
  'eevdf:kernel=6.18,slice=6,hz=300,arrival=wake',
  'eevdf:kernel=7.2',
  'eevdf:kernel=7.2,slice=1.5,hz=100',
];

const between = (min, max) => fc.integer({ min, max });
const sometimes = (arbitrary) => fc.oneof(fc.constant({}), arbitrary);
const oneOrList = (item) => fc.oneof(item, fc.array(item, { minLength: 1, maxLength: 3 }));

const weight = fc.oneof(
  fc.record({ tickets: fc.constantFrom(3, 7, 50, 100, 100, 250, 1024) }),
  fc.record({ nice: between(-8, 8) }),
  fc.record({ nice: fc.constantFrom(-20, 0, 0, 19) }),
);

const job = fc
  .tuple(
    sometimes(weight),
    sometimes(fc.record({ arrive: between(0, 120) })),
    sometimes(fc.record({ work: between(1, 150) })),
    sometimes(fc.record({ run: oneOrList(between(1, 12)), sleep: oneOrList(fc.oneof(between(1, 40), between(0, 1))) })),
    sometimes(fc.record({ slice: fc.constantFrom(0.5, 1, 10, 30) })),
  )
  .map((parts) => Object.assign({}, ...parts));

const change = fc.oneof(weight, fc.record({ do: fc.constantFrom('sleep', 'sleep', 'wake', 'wake', 'kill') }));

/** The keys of a scenario file in which everything that can happen does. */
export const anyScenario = fc
  .tuple(
    fc.array(job, { minLength: 1, maxLength: 9, size: 'max' }),
    fc.array(fc.tuple(fc.nat(), between(0, 20), change), { maxLength: 10 }),
    fc.nat(1000),
  )
  .map(([entries, changes, seed]) => {
    const jobs = entries.map((entry, index) => ({ name: 'ABCDEFGHI'[index], ...entry }));
    const events = changes.map(([pick, tens, what]) => {
      const { name, arrive = 0 } = jobs[pick % jobs.length];
      return { at: arrive + 10 * tens, job: name, ...what };
    });
    return { seed, jobs, events };
  });

/** The same, with some jobs given a counter to start from. */
export const anyQuestion = fc
  .tuple(
    anyScenario,
    fc.array(sometimes(fc.record({ pass: between(0, 400), vruntime: between(0, 60) })), { maxLength: 9 }),
  )
  .map(([source, counters]) => ({
    ...source,
    jobs: source.jobs.map((entry, index) => ({ ...entry, ...counters[index] })),
  }));

const groupWeight = fc.oneof(weight, fc.record({ 'cpu.weight': fc.constantFrom(1, 50, 100, 300) }));
const limit = fc.record({ quota: between(1, 25), period: fc.constantFrom(7, 20, 50, 100) });

/** The same, with the jobs dealt out among groups that nest, have quotas, and change. */
export const anyTree = fc
  .tuple(
    anyQuestion,
    fc.array(fc.tuple(fc.nat(), sometimes(groupWeight), sometimes(limit)), { minLength: 1, maxLength: 5, size: 'max' }),
    fc.array(fc.nat(), { minLength: 9, maxLength: 9 }),
    fc.array(fc.tuple(fc.nat(), between(0, 250), fc.oneof(groupWeight, limit, fc.constant({ quota: 'max' }))), {
      maxLength: 4,
    }),
  )
  .map(([source, plans, homes, changes]) => {
    // The last of the choices is the root.
    const among = (count, pick) => (pick % (count + 1) < count ? { group: `g${pick % (count + 1)}` } : {});
    const groups = plans.map(([pick, ...keys], index) =>
      Object.assign({ name: `g${index}` }, among(index, pick), ...keys),
    );
    return {
      ...source,
      groups: source.seed % 2 ? groups : groups.toReversed(),
      jobs: source.jobs.map((entry, index) => ({ ...entry, ...among(groups.length, homes[index]) })),
      events: [
        ...source.events,
        ...changes.map(([pick, at, what]) => ({ at, group: `g${pick % groups.length}`, ...what })),
      ],
    };
  });

export const EXAMPLE_SPECS = [
  'fcfs',
  'sjf',
  'srtf',
  'priority:preempt=true,aging=5',
  'round-robin',
  'mlfq',
  'eevdf-paper',
];

const requests = between(2, 40).chain((every) =>
  fc.record({ run: oneOrList(between(1, 12)), every: fc.constant(every), jitter: between(0, every - 1) }),
);

/** Any of the scenarios above on a few CPUs, with some jobs held to some of them, and some answering requests. */
export const anyMachine = fc
  .tuple(
    fc.oneof(anyQuestion, anyTree, anyTree),
    fc.constantFrom(2, 2, 3, 3, 4, 1),
    fc.constantFrom(40, 40, 7, 1, 'off'),
    fc.array(fc.tuple(fc.nat(40), sometimes(requests)), { minLength: 9, maxLength: 9 }),
  )
  .map(([source, cpus, balance, extras]) => ({
    ...source,
    cpus,
    balance,
    jobs: source.jobs.map((entry, index) => {
      const [mask, served] = extras[index];
      const affinity = [0, 1, 2, 3].filter((id) => id < cpus && mask < 16 && mask & (1 << id));
      // An event must not come before its job's first request.
      const jitter = source.events.some(({ job }) => job === entry.name) ? 0 : served.jitter;
      return {
        ...entry,
        ...(affinity.length > 0 && { affinity }),
        ...(served.every && !entry.sleep && entry.sleep !== 0 && { ...served, jitter }),
      };
    }),
  }));
