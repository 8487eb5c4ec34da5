import { AsyncLocalStorage } from 'node:async_hooks';
import { pino, type DestinationStream, type Logger } from 'pino';
import { batchLines } from './log-batch.ts';
import { survivingFailures, writerTo } from './log-output.ts';
import { redact } from './redact.ts';

interface Call {
  requestId: string;
  secrets: string[];
  sharesWrites: boolean;
}

const deepestCause = 5;
const mostErrors = 10;
/** An import has a password on each row. A call keeps this many of its first secrets, and of its latest. */
const secretsKept = 50;
const callsKey = Symbol('calls');
const standardOutput = batchLines(survivingFailures(writerTo(() => process.stdout)));

function callsOf(log: Logger): AsyncLocalStorage<Call> | undefined {
  return (log as { [callsKey]?: AsyncLocalStorage<Call> })[callsKey];
}

/** Every line that `work` logs, however deep and late, carries this id. */
export function withRequestId<T>(log: Logger, requestId: string, work: () => T): T {
  const calls = callsOf(log);
  return calls ? calls.run({ requestId, secrets: [], sharesWrites: false }, work) : work();
}

export function currentRequestId(log: Logger): string | undefined {
  return callsOf(log)?.getStore()?.requestId;
}

/**
 * Lets the current call's lines share a write with those of other calls. Await the function that it gives before
 * answering: an answer must never leave before its lines.
 */
export function shareLogWrites(log: Logger): () => Promise<void> | undefined {
  const call = callsOf(log)?.getStore();
  if (call) call.sharesWrites = true;
  return () => {
    if (call) call.sharesWrites = false;
    return standardOutput.written();
  };
}

/** Keeps these texts out of the errors that the current HTTP request logs. */
export function hideFromLog(log: Logger, secrets: unknown[]): void {
  const known = callsOf(log)?.getStore()?.secrets ?? [];
  for (const secret of secrets) if (typeof secret === 'string') known.push(secret);
  if (known.length > 2 * secretsKept) known.splice(secretsKept, known.length - 2 * secretsKept);
}

/** A stack starts with the message, which is redacted and may be cut short. The frames must outlive that. */
function redactStack(stack: string, message: string, secrets?: string[]): string {
  const end = stack.includes(message) ? stack.indexOf(message) + message.length : 0;
  const frames = stack.slice(end).split('\n', 100);
  return redact(stack.slice(0, end), secrets) + frames.map((frame) => redact(frame, secrets)).join('\n');
}

/**
 * An error's stack and causes, and nothing else of it.
 * Libraries hang what they were given on their errors, and that can be a password or a person's values.
 */
function describeError(error: unknown, secrets: string[] | undefined, depth = 0): unknown {
  if (typeof error !== 'object' || error === null) return { message: redact(String(error), secrets) };
  const { name, message, stack, code, cause } = error as Record<string, unknown>;
  const inner = (one: unknown): unknown => (depth < deepestCause ? describeError(one, secrets, depth + 1) : '…');
  const text = (value: unknown) => (typeof value === 'string' ? redact(value, secrets) : undefined);
  return {
    type: text(name),
    message: text(message) ?? text(`An object was thrown, with the keys: ${Object.keys(error).join(', ')}`),
    code: typeof code === 'number' ? code : text(code),
    stack: typeof stack === 'string' ? redactStack(stack, String(message), secrets) : undefined,
    cause: cause === undefined ? undefined : inner(cause),
    errors: error instanceof AggregateError ? error.errors.slice(0, mostErrors).map(inner) : undefined,
  };
}

let stamp = { ms: NaN, text: '' };

/** Formatting the time costs as much as the rest of a line, and many lines share a millisecond. */
function timestamp(): string {
  const ms = Date.now();
  if (ms !== stamp.ms) stamp = { ms, text: `,"time":"${new Date(ms).toISOString()}"` };
  return stamp.text;
}

/** One JSON object a line, on standard output unless told otherwise. */
export function createLog(destination?: DestinationStream): Logger {
  const calls = new AsyncLocalStorage<Call>();
  const write = (line: string): void =>
    calls.getStore()?.sharesWrites ? standardOutput.hold(line) : standardOutput.write(line);
  const log = pino(
    {
      base: undefined,
      timestamp,
      formatters: { level: (level) => ({ level }) },
      hooks: {
        // Given no message, pino would copy the error's own, as it is.
        logMethod(parts, write) {
          write.apply(this, parts.length === 1 && typeof parts[0] === 'object' ? [parts[0], 'Error'] : parts);
        },
      },
      mixin: () => ({ requestId: calls.getStore()?.requestId }),
      serializers: { err: (error: unknown) => error && describeError(error, calls.getStore()?.secrets) },
    },
    destination ? survivingFailures((line, done) => (destination.write(line), done())) : { write },
  );
  return Object.assign(log, { [callsKey]: calls });
}
