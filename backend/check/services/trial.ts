import { ServiceDownError } from '../../errors.ts';
import type { Finding } from '../finding.ts';

export interface ServiceResult {
  service: 'store' | 'directory' | 'mail';
  status: 'ok' | 'failed';
  /** What was tried. Never holds a password. */
  target: string;
  message: string;
  suggestion?: string;
  /** What is wrong between the config and a service that answers. Any but a note fails the service. */
  findings?: Finding[];
  /** Those that a `check_ignore` marks as intended. */
  ignored?: Finding[];
}

export interface Trial {
  service: ServiceResult['service'];
  target: string;
  /** Answers what went well, and what it has found besides. */
  run(): Promise<string | { message: string; findings: Finding[] }>;
  /** The suggestion for a failure whose message, a driver's or a server's, matches. The last one takes any. */
  advice: [RegExp, string][];
}

/** A failure whose fix is known where it is found. */
export class KnownFailure extends Error {
  readonly suggestion: string;

  constructor(message: string, suggestion: string) {
    super(message);
    this.suggestion = suggestion;
  }
}

/** For `.catch`: any failure here has this fix. An outage, such as a locked file, has none. */
export const fixedBy =
  (suggestion: string) =>
  (error: Error): never => {
    throw error instanceof ServiceDownError ? error : new KnownFailure(error.message, suggestion);
  };

export const anything = /(?:)/;
export const certificate: [RegExp, string] = [
  /certificate|self.signed/i,
  "Give the authority's certificate in tls.ca, and use the host name that the server's certificate has.",
];
