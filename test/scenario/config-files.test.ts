import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, shell } from '../support/cli.ts';
import { read } from '../support/simulate.ts';

function messageFor(text, name = 'standard input') {
  try {
    read(text, name);
  } catch (error) {
    return error.message;
  }
  throw new Error('the file was read as a scenario');
}

const fixture = (name) => readFileSync(`test/fixtures/config-files/${name}`, 'utf8');
const flagsIn = (message) => [...message.matchAll(/"(--[^"]*)"/g)].map(([, flags]) => flags);

describe.each([
  ['deployment.yaml', 'a Kubernetes manifest', ['api:request=250m,limit=0.5']],
  [
    'pod-with-sidecars.yaml',
    'a Kubernetes manifest',
    [
      'web:request=1200m',
      'web.app:group=web,request=1,limit=2',
      'web.logs:group=web,request=0',
      'web.proxy:group=web,request=200m,limit=200m',
    ],
  ],
  ['kubectl-list.json', 'a Kubernetes manifest', ['report:request=1500m,limit=1500m', 'shell:request=0']],
  ['helm-template.yaml', 'a Helm template', ['db:limit=2']],
  ['values.yaml', 'part of a Kubernetes manifest', ['worker:request=100m,limit=100m']],
  ['compose.yaml', 'a Compose file', ['web:cpu.shares=512,limit=0.5', 'Worker:quota=25,period=50', 'db:limit=1.50']],
  ['api.service.d/override.conf', 'a systemd unit', ['api:cpu.weight=200,limit=150%,period=10']],
])('%s', (name, kind, groups) => {
  const text = fixture(name);

  test('is named, with its groups and the page to read, however it was saved', () => {
    const message = messageFor(text, name);
    expect(message).toMatch(new RegExp(`^${name}:1: this is ${kind}.* See docs/containers.md.$`));
    expect(flagsIn(message)[0]).toBe(groups.map((group) => `--group ${group}`).join(' '));
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    expect([messageFor(windows, name), messageFor(Buffer.from(windows, 'utf16le'), name)]).toEqual([message, message]);
  });

  test('gives flags that run', () => {
    const { status, stderr } = cli(`run --duration 1 ${flagsIn(messageFor(text)).join(' ')}`);
    expect([status, stderr]).toEqual([0, '']);
  });
});

const pod = (spec) => `apiVersion: v1\nkind: Pod\nmetadata: { name: p }\nspec: ${spec}`;
const asking = (cpu) => `{ resources: { requests: { cpu: ${cpu} } } }`;

test.each([
  ['50000 100000\n', undefined, `this is a cgroup's cpu.max, which has no jobs to run.`],
  ['50000 100000\n', undefined, '"--group app:quota=50,period=100"'],
  ['12500 100000\n', 'web/cpu.max', '"--group web:limit=125m,period=100"'],
  ['max 100000\n', undefined, 'It has no CPU limit or weight.'],
  ['[Unit]\nDescription=A\n[Service]\nExecStart=/bin/a', 'a.service', 'It has no CPU limit or weight.'],
  ['[Slice]\nCPUQuota=20%\nCPUQuota=\nCPUShares=512', 'a.slice', '"--group a:cpu.shares=512"'],
  ['CPUQuotaPerSecUSec=1.500000s\nCPUWeight=[not set]', undefined, '"--group app:limit=1.5"'],
  [pod('{ containers: [{ name: a }] }'), undefined, 'It has no CPU limit or weight.'],
  [pod(`{ containers: [${asking(1)}], initContainers: [${asking(2)}] }`), undefined, '"--group p:request=2"'],
  [pod(`{ containers: [${asking('1Gi')}] }`), undefined, 'leaves out the request "1Gi", which cannot be read.'],
  [pod('&a { b: *a, c: *a }'), undefined, 'this is a Kubernetes manifest'],
  [pod('['), undefined, 'It is not valid YAML'],
  [
    Array(9)
      .fill(pod(`{ containers: [${asking(1)}] }`))
      .join('\n---\n'),
    undefined,
    'the first 8 of its 9 cgroups',
  ],
  ['[{ "apiVersion": "v1", "kind": "Pod" }]', undefined, 'this is a Kubernetes manifest'],
  ['web:\n  image: a\n  cpus: 2', 'docker-compose.yml', '"--group web:limit=2"'],
  ['services: [{ cpus: 1 }]\njobs: [{ name: A }]', undefined, 'unknown key "services"'],
])('%j in %s is told %s', (text, name, part) => {
  expect(messageFor(text, name)).toContain(part);
});

test('names that a shell would change, or that would clash, are cleaned', () => {
  const names = ['$(a) b', "a'b", '-', 'thread1', 'x:y=1,z'];
  const services = Object.fromEntries(names.map((name) => [name, { cpus: 1 }]));
  const flags = flagsIn(messageFor(JSON.stringify({ services }))).join(' ');
  const { groups } = JSON.parse(shell(`schedtui run --duration 1 --format json ${flags}`).stdout).runs[0];
  expect(groups.map(({ name }) => name)).toEqual(['a-b', 'a-b-2', 'app', 'thread1-2', 'x-y-1-z']);
});
