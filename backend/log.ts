import { AsyncLocalStorage } from 'node:async_hooks';
import { pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import { survivingFailures, writerTo } from './log-output.ts';
import { redact } from './redact.ts';

interface Call {
  requestId: string;
  secrets: string[];
}

const deepestCause = 5;
const mostErrors = 10;
/** An import has a password on each row. A call keeps this many of its first secrets, and of its latest. */
const secretsKept = 50;
const callsKey = Symbol('calls');
const standardOutput = survivingFailures(writerTo(() => process.stdout));

function callsOf(log: Logger): AsyncLocalStorage<Call> | undefined {
  return (log as { [callsKey]?: AsyncLocalStorage<Call> })[callsKey];
}

/** Every line that `work` logs, however deep and late, carries this id. */
export function withRequestId<T>(log: Logger, requestId: string, work: () => T): T {
  const calls = callsOf(log);
  return calls ? calls.run({ requestId, secrets: [] }, work) : work();
}

export function currentRequestId(log: Logger): string | undefined {
  return callsOf(log)?.getStore()?.requestId;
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

/** One JSON object a line, on standard output unless told otherwise. */
export function createLog(destination?: DestinationStream): Logger {
  const calls = new AsyncLocalStorage<Call>();
  const log = pino(
    {
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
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
    destination ? survivingFailures((line, done) => (destination.write(line), done())) : standardOutput,
  );
  return Object.assign(log, { [callsKey]: calls });
}
