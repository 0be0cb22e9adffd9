import { CATALOG, type Catalog } from '../../catalog.ts';
import { wouldOverwriteInput } from '../../files/destination.ts';
import { isPolicyFile, type PolicySpec } from '../../policies/policy.ts';
import { InputError } from '../../text/input-error.ts';

/**
 * Returns the catalog of policies, with the user's files among `specs` added. This is the only place where a user's
 * code is loaded, so `specs` must come from the command line and never from a scenario's file. `outputs` has the flags
 * that write files, with their paths, none of which may overwrite a policy.
 */
export async function loadPolicyFiles(
  specs: readonly PolicySpec[],
  outputs: Record<string, string | undefined>,
): Promise<Catalog> {
  let catalog = CATALOG;
  for (const { name, options } of specs.filter((spec) => isPolicyFile(spec.name))) {
    for (const [flag, path] of Object.entries(outputs)) {
      if (wouldOverwriteInput(path, name))
        throw new InputError(`${flag}: ${path} is the policy itself. Name another file.`);
    }
    // The loader brings large parsers with it, and most commands do not need them.
    const { PolicyFile } = await import('../../user-policy/loader/policy-file.ts');
    if (!catalog.find(name)) catalog = catalog.with(new PolicyFile(name, options));
  }
  return catalog;
}
