// Guesses what kind of file a user has given, from its contents. Its name may say nothing, or may be wrong.
import { looksLikeRecording } from '../measure/recording/read-recording.ts';
import { looksLikeComment } from '../scenario/table/comments.ts';
import type { ParsedTable } from '../scenario/table/find-headings.ts';
import { SAMPLE_LINES } from '../scenario/table/split-rows.ts';
import { InputError } from '../text/input-error.ts';

/** Files that people bring in the hope that they describe jobs. Each pattern matches near the start of its file. */
const UNSUPPORTED_FORMATS: readonly [pattern: RegExp, description: string][] = [
  [/^\s*\{.*"tasks"\s*:\s*\{/s, 'an rt-app workload'],
  [/ sched:sched_(switch|wak)/, 'the output of perf sched'],
  [/^# tracer: | sched_(switch|wakeup|waking): /m, 'an ftrace log'],
  [/^\s*\{.*"traceEvents"\s*:/s, "a trace in Chrome's format"],
];

const JSON_START = /^\s*(\{|\[\s*[[{])/;
/** "jobs:" followed by a list or a mapping, either on the same line or on the next line that is not a comment. */
const JOBS_KEY = /\bjobs["']? *: *([[{]|(#.*)?\n([ \t]*(#.*)?\n){0,50}(\s*-\s|[ \t]+\w+:))/i;
/** A key with its colon, or an entry of a list. */
const YAML_LINE = /^[^\t,;|#]*:(\s|$)|^\s*-\s*[{[]/;

/** Whether a file starts as a saved measurement does, in any encoding. */
export function mayBeRecording(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 65_536)).toString('latin1');
  // Without a byte-order mark and the zero bytes of UTF-16, ASCII text is the same in every encoding.
  return looksLikeRecording(start.replace(/^[^ -~]+|\0/g, ''));
}

export function refuseUnsupportedFormat(source: string): void {
  const start = source.slice(0, 8192);
  for (const [pattern, description] of UNSUPPORTED_FORMATS) {
    if (!pattern.test(start)) continue;
    throw new InputError(
      `this is ${description}, which is not read. Give a scenario, or a table with a row to each job.`,
    );
  }
}

/** A colon inside quotes, as in the row `"lab: part 1",0,5`, does not make a key. */
function isYamlLine(line: string): boolean {
  return YAML_LINE.test(line.replace(/"[^"]*"/g, '""'));
}

/** Whether a file has the shape of YAML or of JSON, however broken it is. */
export function looksLikeYamlOrJson(source: string): boolean {
  const lines = source.split('\n', SAMPLE_LINES).filter((line) => line.trim() !== '' && !looksLikeComment(line));
  // A table's title may be a few lines such as "Course: OS", so it is the last lines of the sample that count.
  const lastLines = lines.slice(-10);
  const yamlCount = lastLines.filter(isYamlLine).length;
  const isMostlyYaml = lines.length > 1 && yamlCount > 0.7 * lastLines.length;
  return JSON_START.test(source) || JOBS_KEY.test(source) || isMostlyYaml;
}

/** Whether what was taken for a table's headings, or for its first job, is more likely a line of a scenario. */
export function startsWithYaml({ lines, headings, body }: ParsedTable): boolean {
  return [headings, body.at(0)].some((row) => row !== undefined && isYamlLine(lines[row.line - 1]));
}
