// A log that cannot be written must not stop the server. Its lines are lost, and counted until it can say so.
import type { Writable } from 'node:stream';
import type { DestinationStream } from 'pino';

/** Calls `done` with the error if it fails, now or later. */
type Write = (text: string, done: (error?: unknown) => void) => void;

const ignore = (): void => {};

export function writerTo(stream: () => Writable): Write {
  let isTorn = false;
  return (text, done) => {
    const output = stream();
    // A failed write also emits an error, which ends the process if nothing listens.
    if (!output.listeners('error').includes(ignore)) output.on('error', ignore);
    // A disk fills in the middle of a line. What comes next must start its own.
    const start = isTorn ? '\n' : '';
    isTorn = false;
    output.write(start + text, (error) => {
      if (error) isTorn = true;
      done(error);
    });
  };
}

const standardError = writerTo(() => process.stderr);

export function survivingFailures(write: Write, warn: Write = standardError): DestinationStream {
  let [lost, since, cause] = [0, '', ''];
  let isFailing = false;

  function noteLoss(lines: number, error: unknown): void {
    lost += lines;
    if (isFailing) return;
    const { code, name } = Object(error) as NodeJS.ErrnoException;
    [isFailing, since, cause] = [true, new Date().toISOString(), String(code ?? name)];
    warn(`Comptex cannot write its log (${cause}). It goes on, and counts the lines that are lost.\n`, ignore);
  }

  function attempt(text: string, done: (error?: unknown) => void): void {
    try {
      write(text, done);
    } catch (error) {
      done(error ?? 'unknown');
    }
  }

  function tellLoss(): void {
    const lines = lost;
    lost = 0;
    const time = new Date().toISOString();
    const line = JSON.stringify({ level: 'error', time, lines, since, cause, msg: 'Lines of the log were lost' });
    attempt(`${line}\n`, (error) => (error ? noteLoss(lines, error) : (isFailing = lost > 0)));
  }

  return {
    write(text) {
      if (lost > 0) tellLoss();
      attempt(text, (error) => error && noteLoss(text.split('\n').length - 1, error));
    },
  };
}
