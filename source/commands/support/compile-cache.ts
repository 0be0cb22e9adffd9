import nodeModule from 'node:module';
import { fileURLToPath } from 'node:url';

/** Node has this function from 22.1 on. */
const { enableCompileCache } = nodeModule as { enableCompileCache?: (folder: string) => unknown };

/**
 * Has Node keep the code that it compiles from the files that are loaded after this call, for the next start. Where
 * the folder cannot be written, Node goes on without it.
 *
 * The cache is kept beside the built program, so a new build or an uninstall removes it. By default it would be in the
 * temporary folder, where another user of the machine could put code for us to run.
 */
export function cacheCompiledCode(): void {
  enableCompileCache?.(fileURLToPath(new URL('compile-cache', import.meta.url)));
}
