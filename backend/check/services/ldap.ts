import type { LdapConfig } from '../../directory/config.ts';
import { BindRefusedError } from '../../directory/directory.ts';
import { ServiceDownError } from '../../errors.ts';
import type { AccountsOptions } from '../../features/accounts/config.ts';
import type { Workflow } from '../workflow.ts';
import { anything, certificate, KnownFailure, type Trial } from './trial.ts';

function explainBind(error: unknown): never {
  const cause = error instanceof ServiceDownError && (error.cause as Partial<AggregateError>);
  const refusal = cause && (cause.errors as Error[] | undefined)?.find((one) => one.cause instanceof BindRefusedError);
  if (!refusal) throw error;
  throw new KnownFailure(refusal.message, 'Check ldap.dn and ldap.password, and whether the server asks for TLS.');
}

/** One server at a time: a list would hide a dead one behind the next. */
export function ldapServer(config: LdapConfig, uri: string, workflow: Workflow, accounts?: AccountsOptions): Trial {
  return {
    service: 'directory',
    target: `LDAP at ${uri}, as ${config.dn ?? 'anonymous'}`,
    async run() {
      const { examineServer } = await import('../directory/examine.ts');
      const findings = await examineServer(config, uri, workflow, accounts).catch(explainBind);
      return { message: 'The bind works, and the base, people and groups are there.', findings };
    },
    advice: [certificate, [anything, 'Check ldap.uri, and that the server runs and can be reached from here.']],
  };
}
