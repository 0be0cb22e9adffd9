import type { Catalog } from '../catalog.ts';
import { InputError, type Path } from '../text/input-error.ts';
import { MAX_DEPTH } from './limits.ts';
import type { Scenario } from './scenario.ts';
import { validateScenario } from './validate.ts';
import type { Value } from './yaml-tree.ts';

/** Reads a scenario from a program's plain data. A mistake is reported as `jobs[2]: cause. Remedy.` */
export function readData(data: unknown, catalog: Catalog): Scenario {
  try {
    return validateScenario(treeOf(data), catalog);
  } catch (error) {
    if (!(error instanceof InputError) || typeof error.path[1] !== 'number') throw error;
    throw new InputError(`${error.path[0]}[${error.path[1]}]: ${error.message}`, error.path);
  }
}

/** The tree that a file with the same keys would give, so that one reader checks both. */
function treeOf(data: unknown, path: Path = []): Value {
  if (path.length > MAX_DEPTH)
    throw new InputError(`this is nested more than ${MAX_DEPTH} levels deep.`, path.slice(0, 3));
  if (Array.isArray(data)) return Array.from(data, (item, index) => treeOf(item, [...path, index]));
  if (typeof data === 'function' || typeof data === 'symbol')
    throw new InputError(`a ${typeof data} is not plain data.`, path);
  if (typeof data !== 'object' || data === null) return String(data ?? '');
  const given = Object.entries(data).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([key, value]) => [key, treeOf(value, [...path, key])]));
}
