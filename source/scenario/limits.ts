// The limits on what a user may ask for, and the defaults that go with them. Times are in ms.

/** The newest version of the scenario file's format that this program reads, and the version that it writes. */
export const FORMAT_VERSION = 1;

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** How deeply the lists and mappings of a file may nest. */
export const MAX_NESTING = 16;
export const MAX_JOBS = 100_000;
export const MAX_GROUPS = 10_000;
export const MAX_CPUS = 256;
export const CPUS_RANGE = { min: 1, max: MAX_CPUS };
/** The lowest `limit` of a group, in CPUs. It is one millicore. */
export const MIN_LIMIT = 0.001;
/** Each CPU has a queue for every group, and balancing looks at every job, so several CPUs allow fewer of both. */
const MAX_ON_SEVERAL_CPUS = { jobs: 2000, groups: 200 };
/** How deeply groups may nest. A group that is in no other group has a depth of 1. */
export const MAX_GROUP_DEPTH = 16;
/** The range of `cpu.weight` in cgroup v2. */
export const CPU_WEIGHT_RANGE = { min: 1, max: 10_000 };
/** The range of `cpu.shares` in cgroup v1. */
export const CPU_SHARES_RANGE = { min: 2, max: 262_144 };
/** The longest period that Linux accepts in `cpu.max`. A longer one is allowed here, with a remark. */
export const MAX_KERNEL_PERIOD = 1000;
export const MAX_TICKETS = 1_000_000_000;
export const PRIORITY_RANGE = { min: -1_000_000_000, max: 1_000_000_000 };
export const MAX_TIME = 100_000_000;
export const BALANCE_RANGE = { min: 1, max: MAX_TIME };
/**
 * The highest pass or vruntime that a job may start with. Even well below this, a small stride can be lost in the
 * counter's last digits, and remarks.ts then warns the user.
 */
export const MAX_COUNTER = 1e12;
export const MAX_LIST_LENGTH = 10_000;
export const MAX_POLICIES = 16;
export const MAX_NAME_LENGTH = 64;
export const MAX_TITLE_LENGTH = 200;
export const MAX_TEXT_LENGTH = 2000;
/** The dashboard's top speed, in simulated ms for each real second. */
export const MAX_SPEED = 120_000;
export const SEED_RANGE = { min: -Number.MAX_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };

/** When a run without a screen stops, if it would otherwise never end. */
export const DEFAULT_DURATION = 1000;
/** The period of a group's quota, if none is given. Linux has the same default. */
export const DEFAULT_PERIOD = 100;
/** The time from one balancing of the CPUs' loads to the next, if none is given. */
export const DEFAULT_BALANCE = 40;

/** The most jobs, and the most groups, that a scenario with this many CPUs may have. */
export function maxEntities(cpus = 1): { readonly jobs: number; readonly groups: number } {
  return cpus > 1 ? MAX_ON_SEVERAL_CPUS : { jobs: MAX_JOBS, groups: MAX_GROUPS };
}
