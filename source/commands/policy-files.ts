import { CATALOG, type Catalog } from '../catalog.ts';
import { isInput } from '../files/destination.ts';
import { isPolicyFile, type PolicySpec } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';

/**
 * The catalog, with the files among the SPECs that were typed on the command line. This is the only door through which
 * a user's code comes in. `outputs` are the flags that write files, none of which may replace that code.
 */
export async function loadPolicies(
  specs: readonly PolicySpec[],
  outputs: Record<string, string | undefined>,
): Promise<Catalog> {
  let catalog = CATALOG;
  for (const { name, options } of specs.filter((spec) => isPolicyFile(spec.name))) {
    for (const [flag, path] of Object.entries(outputs)) {
      if (isInput(path, name)) throw new InputError(`${flag}: ${path} is the policy itself. Name another file.`);
    }
    // The parsers that it needs are large, and most commands do without.
    const { PolicyFile } = await import('../user-policy/loader/policy-file.ts');
    if (!catalog.find(name)) catalog = catalog.with(new PolicyFile(name, options));
  }
  return catalog;
}
