import { dump } from 'js-yaml';
import { formatPolicy } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';
import { FORMAT_VERSION, MAX_FILE_BYTES } from './limits.ts';
import type { Scenario } from './types.ts';

const YAML_STYLE = { flowLevel: 2, flowBracketPadding: true, lineWidth: -1, noRefs: true, skipInvalid: true };

/** A scenario as a tidy file: one line to each group, job, event and note, and no key that has nothing to say. */
export function writeScenario(scenario: Scenario, path = ''): string {
  const { title, description, seed, duration, speed, groups, jobs, events, notes } = scenario;
  const policies = scenario.policies.map(formatPolicy);
  const document = {
    version: FORMAT_VERSION,
    title,
    description,
    policy: policies.length === 1 ? policies[0] : policies,
    seed,
    duration,
    speed,
    groups: groups.length > 0 ? groups : undefined,
    jobs,
    events: events.length > 0 ? events.toSorted((a, b) => a.at - b.at) : undefined,
    notes: notes.length > 0 ? notes : undefined,
  };
  const text = /\.json$/i.test(path) ? toJson(document) : dump(document, YAML_STYLE);
  if (Buffer.byteLength(text) <= MAX_FILE_BYTES) return text;
  throw new InputError('the scenario would be larger than 4 MB, and could not be opened again.');
}

function toJson(document: object): string {
  const show = (value: unknown): string =>
    Array.isArray(value)
      ? `[\n${value.map((entry) => `    ${JSON.stringify(entry)}`).join(',\n')}\n  ]`
      : JSON.stringify(value);
  const given = Object.entries(document).filter(([, value]) => value !== undefined);
  return `{\n${given.map(([key, value]) => `  "${key}": ${show(value)}`).join(',\n')}\n}\n`;
}
