import type { ErrorAnswer } from '../elements/model/index.ts';
import type { Advised } from '../elements/model/internal.ts';

export type ErrorStatus = 400 | 401 | 403 | 404 | 409 | 413 | 414 | 429 | 503;

/** A refusal that the person may read. Any other error is a 500 that shows only an error id. */
export class ComptexError extends Error {
  override readonly name = 'ComptexError';
  readonly status: ErrorStatus;
  /** Goes into the answer, beside `error`. */
  readonly details: Omit<ErrorAnswer, 'error'>;

  constructor(status: ErrorStatus, message: string, options: Omit<ErrorAnswer, 'error'> & ErrorOptions = {}) {
    const { cause, ...details } = options;
    super(message, { cause });
    this.status = status;
    this.details = details;
  }
}

export type Service = 'store' | 'directory' | 'mail' | 'sign-in';

/** A service that does not answer: a 503 that names it. */
export class ServiceDownError extends Error {
  override readonly name = 'ServiceDownError';
  readonly service: Service;

  constructor(service: Service, cause?: unknown) {
    super(`The ${service} service does not answer.`, { cause });
    this.service = service;
  }
}

export interface ConfigProblem extends Advised {
  /** The key, as in `steps.guest.next`. Empty for the config as a whole. */
  path: string;
  /** For the problems that `comptex check` files under a rule of their own. */
  code?: 'unknownStep' | 'mailTemplate';
}

/** A config that cannot be served. Its message lists every problem, one a line. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  readonly problems: ConfigProblem[];

  constructor(problems: ConfigProblem[], options?: ErrorOptions) {
    const lines = problems.map(({ path, message }) => `  ${path ? `${path}: ` : ''}${message}`);
    super(['The configuration is wrong:', ...lines].join('\n'), options);
    this.problems = problems;
  }
}
