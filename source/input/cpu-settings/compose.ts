// Reads the CPU settings of a Compose file. Each of its services is one container, and so one cgroup.
import { DEFAULT_PERIOD } from '../../scenario/limits.ts';
import { readIfNumber, withDefaultUnit } from '../../scenario/read-values.ts';
import { US_PER_MS } from '../../text/numbers.ts';
import { type CgroupSettings, type ConfigFile, hasAnySetting, settingsOfQuota } from './cgroup-settings.ts';
import { entriesOf, mentionsKey, parseDocuments, textAt, valueAt } from './yaml-documents.ts';

const KIND = 'a Compose file';
const COMPOSE_FILE_NAME = /(^|[/\\])(docker-)?compose[\w.-]*\.ya?ml$/i;
const RESERVATION_CAVEAT = 'A reservation of CPUs only chooses a node in a swarm, and sets no weight.';

export function readCompose(source: string, path: string): ConfigFile | undefined {
  const has = (key: string): boolean => mentionsKey(source, key);
  const signs = [has('services'), has('(image|build|deploy|cpus|cpu_\\w+)'), COMPOSE_FILE_NAME.test(path)];
  // Any one of these alone might be in a scenario with a mistake.
  if (signs.filter(Boolean).length < 2 || /^["']?jobs["']? *:/im.test(source)) return undefined;
  const documents = parseDocuments(source);
  if (!documents) return { kind: KIND, cgroups: undefined };
  // The oldest format has its services at the top.
  const services = documents.flatMap((document) => entriesOf(valueAt(document, 'services') ?? document));
  const cgroups = services.map(([name, service]) => ({ name, settings: settingsOfService(service) }));
  const reserves = services.some(([, service]) => textAt(service, 'deploy.resources.reservations.cpus'));
  return { kind: KIND, cgroups: cgroups.filter(hasAnySetting), caveat: reserves ? RESERVATION_CAVEAT : undefined };
}

function settingsOfService(service: unknown): CgroupSettings {
  const setting = (path: string): string | undefined => {
    // In `${CPUS:-0.5}`, the default stands for the variable.
    const text = textAt(service, path)?.replace(/^\$\{\w+:?-(.*)\}$/, '$1');
    // To Docker, 0 and -1 mean that the setting is not given.
    return Number(text) <= 0 ? undefined : text;
  };
  const weight = { 'cpu.shares': setting('cpu_shares') };
  const limit = setting('deploy.resources.limits.cpus') ?? setting('cpus');
  const [quota, period] = [setting('cpu_quota'), setting('cpu_period')];
  if (limit !== undefined || quota === undefined) return { ...weight, limit };
  const [quotaUs, periodUs] = [microsecondsOf(quota), microsecondsOf(period ?? `${DEFAULT_PERIOD}ms`)];
  if (periodUs === undefined) return { ...weight, period };
  return { ...weight, ...(quotaUs === undefined ? { quota } : settingsOfQuota(quotaUs, periodUs)) };
}

/** Compose takes a number of µs, or a time with its unit. */
function microsecondsOf(text: string): number | undefined {
  const ms = /^\d+[a-z]*$/.test(text) ? readIfNumber(withDefaultUnit(text, 'us')) : undefined;
  return ms ? Math.round(ms * US_PER_MS) : undefined;
}
