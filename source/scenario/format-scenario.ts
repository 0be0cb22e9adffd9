import { dump } from 'js-yaml';
import { formatPolicy } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';
import { toReadableJson } from '../text/json.ts';
import { FORMAT_VERSION, MAX_FILE_BYTES } from './limits.ts';
import { formatCpuAmount } from './quotas.ts';
import type { QuotaKeys, Scenario, WeightKeys } from './scenario.ts';

/** `flowLevel: 2` writes each entry on one line, as `- { name: A }`. `skipInvalid` leaves out undefined keys. */
const YAML_STYLE = { flowLevel: 2, flowBracketPadding: true, lineWidth: -1, noRefs: true, skipInvalid: true };

/** The scenario as the object that its file holds. A key that the file should leave out is undefined. */
export function toFileObject(scenario: Scenario): object {
  const { title, description, seed, cpus, balance, duration, speed, groups, jobs, events, notes, outdated } = scenario;
  const policies = scenario.policies.map(formatPolicy);
  return {
    version: FORMAT_VERSION,
    title,
    description,
    policy: policies.length === 1 ? policies[0] : policies,
    seed,
    cpus,
    balance,
    duration,
    speed,
    groups: groups.length > 0 ? groups.map(withMillicores) : undefined,
    jobs,
    events: events.length > 0 ? events.toSorted((a, b) => a.at - b.at).map(withMillicores) : undefined,
    notes: notes.length > 0 ? notes : undefined,
    outdated,
  };
}

/** Writes a limit or a request that has a fraction as Kubernetes does: 500m. */
function withMillicores(entry: WeightKeys & QuotaKeys): object {
  const { request, limit } = entry;
  return {
    ...entry,
    ...(request !== undefined && { request: formatCpuAmount(request) }),
    ...(typeof limit === 'number' && { limit: formatCpuAmount(limit) }),
  };
}

/** The text of a scenario's file. It is YAML, unless `path` ends in `.json`. */
export function formatScenario(scenario: Scenario, path = ''): string {
  const document = toFileObject(scenario);
  const text = /\.json$/i.test(path) ? `${toReadableJson(document)}\n` : dump(document, YAML_STYLE);
  if (Buffer.byteLength(text) <= MAX_FILE_BYTES) return text;
  throw new InputError('the scenario would be larger than 4 MB, and could not be opened again.');
}
