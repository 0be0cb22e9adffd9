// Installs and builds whatever is missing or out of date. It runs before any tool is there, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';

/** @type {(command: string, args: string[], env?: NodeJS.ProcessEnv) => void} */
function run(command, args, env = process.env) {
  // Output goes to standard error, so that `npm start -s -- run` and `npm pack --json` print only their results.
  const { status } = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    env,
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(path: string) => number} */
function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  return Math.max(
    stats.mtimeMs,
    ...(stats.isDirectory() ? readdirSync(path).map((entry) => changedAt(`${path}/${entry}`)) : []),
  );
}

// `prepare` runs in the middle of an install, when npm has not yet written its own record of it.
const isStale =
  process.env.npm_lifecycle_event !== 'prepare' &&
  changedAt('package-lock.json') > changedAt('node_modules/.package-lock.json') + 5000;
if (!existsSync('node_modules/tsx') || isStale) {
  // A global install from a git URL passes on settings that would send these packages elsewhere.
  const inherited = /^npm_config_(global|prefix|local_prefix|location|omit|dry_run|install_links)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], env);
}

if (
  changedAt('dist/cli.js') <
  Math.max(...['source', 'examples', 'scripts', 'package.json', 'package-lock.json'].map(changedAt))
) {
  run(process.execPath, ['--import', 'tsx', 'scripts/build.ts']);
}
