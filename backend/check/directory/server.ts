// One LDAP server, as the checks of this folder see it.
import { randomBytes } from 'node:crypto';
import { type BerWriter, type Client, Control } from 'ldapts';
import type { LdapConfig } from '../../directory/config.ts';
import { DirectoryError } from '../../directory/directory.ts';
import type { Connections } from '../../directory/ldap/connection.ts';
import type { People } from '../../directory/people.ts';
import { type directoryRules, error, type Finding, warning } from '../finding.ts';

export interface Server {
  /** With every server of `uri`. */
  config: LdapConfig;
  /** These two are of this server alone. */
  people: People;
  connections: Connections;
  isActiveDirectory: boolean;
}

export const success = 0;

/** No entry has it. */
export const unusedName = (): string => `comptex-check-${randomBytes(3).toString('hex')}`;

/** The server's answer, whether it is a refusal or not. The operation is never sent twice. */
export function answerTo(
  connections: Connections,
  send: (client: Client) => Promise<unknown>,
): Promise<DirectoryError> {
  return connections.write(send).then(
    () => new DirectoryError(success, 'Success'),
    (cause: unknown) => {
      if (cause instanceof DirectoryError) return cause;
      throw cause;
    },
  );
}

/** A server that does not know a critical control must refuse the operation (RFC 4511, section 4.1.11). */
export class CriticalControl extends Control {
  readonly #value?: Buffer;

  constructor(oid: string, value?: Buffer) {
    super(oid, { critical: true });
    this.#value = value;
  }

  protected override writeControl(writer: BerWriter): void {
    if (this.#value) writer.writeBuffer(this.#value, 0x04);
  }
}

/** What asks for something of the server: a step, or else a key of the config. */
export type Asker = { step: string; at: string } | { path: string };

export function finding(
  severity: Finding['severity'],
  rule: (typeof directoryRules)[number],
  asker: Asker,
  { subject, message, suggestion }: { subject?: string; message: string; suggestion: string },
): Finding {
  if ('path' in asker) return { severity, rule, path: asker.path, message, suggestion };
  const { step, at } = asker;
  if (severity === 'error') return error(rule, `steps.${step}.${at}`, message, suggestion);
  return warning(rule, { step, at, subject, message, suggestion, doubtful: severity === 'note' });
}
