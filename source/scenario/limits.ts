export const FORMAT_VERSION = 1;

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
export const MAX_JOBS = 100_000;
export const MAX_GROUPS = 10_000;
export const MAX_LEVELS = 16;
export const CPU_WEIGHTS = { min: 1, max: 10_000 };
export const MAX_TICKETS = 1_000_000_000;
export const MAX_TIME = 100_000_000;
/** Where a pass or a vruntime may start. Well below it, a small stride can be lost in the last digits, and a note says so. */
export const MAX_COUNTER = 1e12;
export const MAX_LIST_LENGTH = 10_000;
export const MAX_POLICIES = 16;
export const MAX_NAME_LENGTH = 64;
export const MAX_TEXT_LENGTH = 2000;
export const MAX_SPEED = 120_000;
export const SEEDS = { min: -Number.MAX_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };

/** Where a run without a screen stops if it would otherwise never end. */
export const DEFAULT_DURATION = 1000;
/** A quota's period, as in the kernel. */
export const DEFAULT_PERIOD = 100;
/** How deeply a file's lists and mappings may nest. */
export const MAX_DEPTH = 16;

/** A measurement is a guest on a shared machine. `bytes` is for its file, which holds every turn. */
export const MAX_MEASURED = { ms: 60_000, jobs: 64, bytes: 64 * 1024 * 1024 };
