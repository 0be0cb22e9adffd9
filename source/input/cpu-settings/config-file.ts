// Engineers bring the file that configures their service: a Kubernetes manifest, a Compose file, a systemd unit or a
// cgroup's cpu.max. Such a file says how much CPU the service may have, but not what work it does, so it cannot be run.
// It is refused with the --group flags that its settings mean. Only a file that has failed as a scenario gets here.
import { validateGroup } from '../../scenario/validate.ts';
import { InputError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { listInWords } from '../../text/words.ts';
import { type Cgroup, type ConfigFile, DEFAULT_CGROUP_NAME } from './cgroup-settings.ts';
import { readCompose } from './compose.ts';
import { readCpuMax } from './cpu-max.ts';
import { readKubernetes } from './kubernetes.ts';
import { readSystemdUnit } from './systemd.ts';

/** A message is one line, and a cluster may have thousands of pods. */
const MAX_SHOWN_CGROUPS = 8;
const MAX_SHOWN_CHILDREN = 32;
const MAX_SHOWN_VALUES = 3;
/** This leaves room in a group's name for the names of both a pod and its container. */
const MAX_NAME_PART = 28;
const EXAMPLE = { cpus: 8, job: 'thread', count: 4, work: 'run=25,every=300' };

/** Throws an InputError if the text is one of those files. `path` may tell the file's kind and its service's name. */
export function refuseConfigFile(source: string, path: string): void {
  const file =
    readKubernetes(source) ?? readCompose(source, path) ?? readSystemdUnit(source, path) ?? readCpuMax(source, path);
  if (file) throw new InputError(explainConfigFile(file));
}

function explainConfigFile({ kind, cgroups, caveat }: ConfigFile): string {
  const shown = cgroups?.slice(0, MAX_SHOWN_CGROUPS) ?? [];
  const { groups, unreadValues } = toGroupFlags(shown);
  const sentences = [`this is ${kind}, which has no jobs to run.`];
  if (cgroups && groups.some(({ hasSettings }) => hasSettings)) {
    const whose =
      shown.length < cgroups.length
        ? `The settings of the first ${shown.length} of its ${cgroups.length} cgroups`
        : 'Its CPU settings';
    const flags = groups.map(({ flag }) => flag).join(' ');
    const leaves = groups.filter(({ isLeaf }) => isLeaf);
    const { name } = leaves.find(({ isLimited }) => isLimited) ?? leaves[0];
    sentences.push(
      `${whose} mean "${flags}".`,
      `Give that to "schedtui run" in place of the file, with your CPUs and threads, as in "${exampleFlags(name)}".`,
    );
  } else {
    const example = `schedtui run --group ${DEFAULT_CGROUP_NAME}:limit=500m ${exampleFlags(DEFAULT_CGROUP_NAME)}`;
    const finding =
      unreadValues.length > 0 || caveat
        ? 'No CPU limit or weight could be read from it'
        : 'It has no CPU limit or weight';
    sentences.push(
      cgroups ? `${finding}.` : 'It is not valid YAML, so its settings were not read.',
      `To try a limit, start from "${example}".`,
    );
  }
  if (unreadValues.length > 0)
    sentences.push(`This leaves out ${listInWords(unreadValues.slice(0, MAX_SHOWN_VALUES))}, which cannot be read.`);
  return [...sentences, ...(caveat ? [caveat] : []), 'See docs/containers.md.'].join(' ');
}

function exampleFlags(group: string): string {
  return `--cpus ${EXAMPLE.cpus} --job ${EXAMPLE.job}:group=${group},count=${EXAMPLE.count},${EXAMPLE.work} --policy eevdf --duration 30s`;
}

interface GroupFlag {
  readonly name: string;
  readonly flag: string;
  readonly hasSettings: boolean;
  readonly isLimited: boolean;
  /** Whether it has no groups in it, and so is where threads run. */
  readonly isLeaf: boolean;
}

/** A user will paste the flags, so a value that --group would refuse, or that a shell would change, is left out. */
function toGroupFlags(cgroups: readonly Cgroup[]): { groups: GroupFlag[]; unreadValues: string[] } {
  const takenNames = new Set(Array.from({ length: EXAMPLE.count }, (_, index) => `${EXAMPLE.job}${index + 1}`));
  const groups: GroupFlag[] = [];
  const unreadValues = new Set<string>();

  function add({ name: typedName, settings, children = [] }: Cgroup, parent?: string): void {
    const wanted = (parent ? `${parent}.` : '') + plainName(typedName);
    let name = wanted;
    for (let number = 2; takenNames.has(name); number++) name = `${wanted}-${number}`;
    takenNames.add(name);
    const pairs: string[] = [];
    for (const [key, value] of Object.entries(settings)) {
      if (value === undefined) continue;
      if (isValidSetting(key, value)) pairs.push(`${key}=${value}`);
      else unreadValues.add(`the ${key} ${quoted(value)}`);
    }
    const options = [...(parent ? [`group=${parent}`] : []), ...pairs].join(',');
    const flag = `--group ${name}${options && `:${options}`}`;
    const isLimited = pairs.some((pair) => /^(limit|quota)=/.test(pair));
    groups.push({ name, flag, hasSettings: pairs.length > 0, isLimited, isLeaf: children.length === 0 });
    for (const child of children.slice(0, MAX_SHOWN_CHILDREN)) add(child, name);
  }

  for (const cgroup of cgroups) add(cgroup);
  return { groups, unreadValues: [...unreadValues] };
}

/** A name that neither a shell nor a SPEC would split, and that cannot be taken for a flag. */
function plainName(name: string): string {
  const cleaned = name.replace(/[^\w.-]+/g, '-').slice(0, MAX_NAME_PART);
  return cleaned.replace(/^[._-]+|[._-]+$/g, '') || DEFAULT_CGROUP_NAME;
}

function isValidSetting(key: string, value: string): boolean {
  try {
    validateGroup({ name: DEFAULT_CGROUP_NAME, [key]: value });
    return /^[\w.%]+$/.test(value);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
