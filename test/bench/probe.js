// Preloaded into the program under measurement. It reports on SIGUSR2 and at exit, and keeps no timer of its own.
import { renameSync, writeFileSync } from 'node:fs';

function report() {
  globalThis.gc?.();
  const { user, system } = process.cpuUsage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const timers = process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout' || kind === 'Immediate').length;
  const reading = {
    cpuMs: (user + system) / 1000,
    heap: heapUsed + arrayBuffers,
    peak: process.resourceUsage().maxRSS * 1024,
    timers,
  };
  writeFileSync(`${process.env.PROBE_FILE}.part`, JSON.stringify(reading));
  renameSync(`${process.env.PROBE_FILE}.part`, process.env.PROBE_FILE);
}

process.on('SIGUSR2', report);
process.on('exit', report);
