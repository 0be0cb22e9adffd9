// Runs the built program again and again in one thread, which saves starting Node and loading its chunks each time.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';

const { program, replies, isDone } = workerData;
let printed;
let count = 0;

// The program prints through `writeSync`.
const { writeSync } = fs;
fs.writeSync = (descriptor, bytes, offset, ...rest) => {
  if (!(descriptor in printed)) return writeSync(descriptor, bytes, offset, ...rest);
  printed[descriptor].push(bytes.subarray(offset));
  return bytes.length - offset;
};
syncBuiltinESMExports();

parentPort.on('message', async (args) => {
  printed = { 1: [], 2: [] };
  process.argv = [process.execPath, program, ...args];
  process.exitCode = 0;
  // Node runs a module once for each URL.
  await import(`${pathToFileURL(program)}?${count++}`).catch((error) => {
    printed[2].push(Buffer.from(String(error.stack)));
    process.exitCode = 1;
  });
  const [stdout, stderr] = [1, 2].map((descriptor) => Buffer.concat(printed[descriptor]).toString());
  replies.postMessage({ status: process.exitCode, stdout, stderr });
  Atomics.store(isDone, 0, 1);
  Atomics.notify(isDone, 0);
});
