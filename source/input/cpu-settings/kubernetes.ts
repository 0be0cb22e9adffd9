// Reads the CPU settings of a Kubernetes manifest, a Helm template, or a part of one such as Helm's values.yaml.
//
// The kubelet makes a cgroup for each pod, and in it a cgroup for each container. Pods compete by the weight of the
// pod's cgroup, which comes from the sum of its containers' requests. Each container has a limit of its own.
import { formatCpuAmount } from '../../scenario/quotas.ts';
import { readCpuAmount } from '../../scenario/read-cpus.ts';
import { InputError } from '../../text/input-error.ts';
import { type Cgroup, type ConfigFile, DEFAULT_CGROUP_NAME, hasAnySetting } from './cgroup-settings.ts';
import { entriesOf, mentionsKey, parseDocuments, textAt, valueAt } from './yaml-documents.ts';

/** A few aliases can stand for billions of values, or for a cycle, so the search for pods has bounds. */
const MAX_SEARCHED = { values: 200_000, depth: 12 };
/** These keys may hold copies of a pod's settings, which are not further pods. */
const SKIPPED_KEYS = ['metadata', 'status'];
const HELM_CAVEAT = 'Its {{ }} are not filled in. For every setting, try "helm template CHART | schedtui run -".';

export function readKubernetes(source: string): ConfigFile | undefined {
  const has = (key: string): boolean => mentionsKey(source, key);
  const isManifest = has('apiVersion') && has('kind');
  // A scenario into which a pod's keys were copied is better told which key is wrong.
  const isPart = has('resources') && has('(limits|requests)') && has('cpu') && !has('jobs');
  if (!isManifest && !isPart) return undefined;
  const kind = isManifest ? 'a Kubernetes manifest' : 'part of a Kubernetes manifest';
  const documents = parseDocuments(source);
  // Other programs' templates have {{ }} too, and a valid manifest may carry those as text.
  if (documents && !/\{\{[^{}\n]*\.(Values|Release|Chart)\./.test(source))
    return { kind, cgroups: findPods(documents) };
  if (!source.includes('{{')) return { kind, cgroups: undefined };
  const fixedParts = parseDocuments(withoutTemplateActions(source));
  const cgroups = fixedParts && findPods(fixedParts);
  return { kind: 'a Helm template of a Kubernetes manifest', cgroups, caveat: HELM_CAVEAT };
}

/** What is left is usually valid YAML, with those settings that are the same in every release. */
function withoutTemplateActions(source: string): string {
  return (
    source
      .replace(/\{\{[^{}]*\}\}/g, '__')
      // A line of nothing but actions is a condition, a loop or an inclusion.
      .replace(/^[ \t]*__[_ \t]*$/gm, '')
      // A setting that depends on the release must be reported as unread, and not taken for one that is missing.
      .replace(/\bcpu: *["']?__[\w"']*/g, 'cpu: "{{ }}"')
  );
}

/** A Deployment, a CronJob and a List each keep their pods at another depth, so the whole of a document is searched. */
function findPods(documents: readonly unknown[]): Cgroup[] {
  const pods: Cgroup[] = [];
  let searchedCount = 0;

  function search(value: unknown, key: string, depth: number, objectName?: string): void {
    if (++searchedCount > MAX_SEARCHED.values || depth > MAX_SEARCHED.depth || SKIPPED_KEYS.includes(key)) return;
    const name = objectName ?? textAt(value, 'metadata.name');
    const container = cgroupOfContainer(value, /^\D/.test(key) ? key : DEFAULT_CGROUP_NAME);
    if (Array.isArray(valueAt(value, 'containers'))) pods.push(cgroupOfPod(value, name));
    else if (hasAnySetting(container)) pods.push({ ...container, name: name ?? container.name });
    else for (const [childKey, child] of entriesOf(value)) search(child, childKey, depth + 1, name);
  }

  for (const document of documents) search(document, '', 0);
  // A pod that asks for nothing has the least weight, which matters only beside one that asks for something.
  return pods.some(hasAnySetting) ? pods.map(withLeastRequest) : [];
}

/** A limit with no request makes the request equal to the limit. */
function cgroupOfContainer(container: unknown, defaultName = DEFAULT_CGROUP_NAME): Cgroup {
  const limit = textAt(container, 'resources.limits.cpu');
  const request = textAt(container, 'resources.requests.cpu') ?? limit;
  // To Kubernetes, a limit of 0 is no limit.
  const settings = { request, limit: limit === '0' ? undefined : limit };
  return { name: textAt(container, 'name') ?? defaultName, settings };
}

function cgroupOfPod(spec: unknown, podName: string | undefined): Cgroup {
  const listed = (key: string): unknown[] => entriesOf(valueAt(spec, key)).map(([, container]) => container);
  // An init container that always restarts is a sidecar, which runs beside the others. The rest run first, one by one.
  const sidecars = listed('initContainers').filter((each) => textAt(each, 'restartPolicy') === 'Always');
  const containers = [...listed('containers'), ...sidecars].map((each) => cgroupOfContainer(each));
  const initContainers = listed('initContainers').map((each) => cgroupOfContainer(each));
  // A pod may also have resources of its own, as a container does.
  const own = cgroupOfContainer(spec).settings;
  const request = textAt(spec, 'resources.requests.cpu') ?? totalRequest(containers, initContainers) ?? own.request;
  const name = podName ?? containers.at(0)?.name ?? DEFAULT_CGROUP_NAME;
  if (containers.length > 1)
    return { name, settings: { request, limit: own.limit }, children: containers.map(withLeastRequest) };
  // A lone container competes with nothing inside its pod, so one group does for both.
  return { name, settings: { request, limit: containers.at(0)?.settings.limit ?? own.limit } };
}

/** The sum of the containers' requests, or the request of one init container if that is more. */
function totalRequest(containers: readonly Cgroup[], initContainers: readonly Cgroup[]): string | undefined {
  const unreadable = [...containers, ...initContainers].find((each) => Number.isNaN(requestOf(each)));
  // The total is then unknown, and the message names the value that made it so.
  if (unreadable) return unreadable.settings.request;
  const sum = containers.reduce((total, container) => total + requestOf(container), 0);
  const most = initContainers.reduce((max, container) => Math.max(max, requestOf(container)), sum);
  return most > 0 ? String(formatCpuAmount(Number(most.toFixed(3)))) : undefined;
}

/** In CPUs, or NaN if the request cannot be read. */
function requestOf({ settings }: Cgroup): number {
  try {
    return readCpuAmount(settings.request ?? '0');
  } catch (error) {
    if (error instanceof InputError) return Number.NaN;
    throw error;
  }
}

/** With no request, Kubernetes gives the least weight there is, whereas a scenario would give that of nice 0. */
function withLeastRequest(cgroup: Cgroup): Cgroup {
  return { ...cgroup, settings: { ...cgroup.settings, request: cgroup.settings.request ?? '0' } };
}
