// `comptex check --services`. It changes nothing: no index, entry, file or mail is made.
import { resolve } from 'node:path';
import type { Settings } from '../config/parse.ts';
import { ServiceDownError } from '../errors.ts';
import { redact } from '../redact.ts';
import { bySeverity, type Finding, isMarked, quoted } from './finding.ts';
import { embedded, embeddedDirectory, embeddedStore } from './services/embedded.ts';
import { ldapServer } from './services/ldap.ts';
import { mongodb } from './services/mongodb.ts';
import { smtp } from './services/smtp.ts';
import { KnownFailure, type ServiceResult } from './services/trial.ts';
import { marksOf, readWorkflow, type Workflow } from './workflow.ts';

export type { ServiceResult };

function secretsOf({ secret, ldap, mail, mongodb: mongo }: Settings): string[] {
  const { user, ...credentials } = mail?.transport?.auth ?? {};
  const inUrl = /\/\/[^:]*:(.*)@/s.exec(mongo?.url ?? '')?.[1];
  const all = [secret, ldap?.password, inUrl, ...Object.values(credentials)].filter((one) => typeof one === 'string');
  // A server may quote an AUTH line back.
  const base64 = (text: string): string => Buffer.from(text).toString('base64');
  return all.flatMap((one) => [one, base64(one), base64(`\0${String(user)}\0${one}`)]);
}

/** Tries all at once. A service whose key is wrong is left out: what remains of the key would name another. */
export function tryServices(
  settings: Settings,
  configDir: string,
  wrongKeys: string[] = [],
  workflow: Workflow = readWorkflow(settings.steps, {}),
): Promise<ServiceResult>[] {
  const { mongodb: mongo, ldap, mail } = settings;
  const dataDir = resolve(configDir, settings.dataDir);
  const trialsByKey = {
    mongodb: [mongo ? mongodb(mongo.url) : embeddedStore(dataDir)],
    ldap: ldap?.uri
      ? [ldap.uri].flat().map((uri) => ldapServer(ldap, uri, workflow, settings.accounts))
      : [embeddedDirectory(ldap, dataDir, configDir)],
    mail: [mail?.transport ? smtp(mail.transport) : embedded('mail', dataDir)],
  };
  const trials = Object.entries(trialsByKey).flatMap(([key, all]) => (wrongKeys.includes(key) ? [] : all));

  function namingSteps(first: Finding, all: Finding[]): Finding {
    const paths = all.filter(({ message }) => message === first.message).map(({ path }) => path);
    const names = workflow.nodes.map(({ name }) => name);
    const steps = names.filter((name) => paths.some((path) => path.startsWith(`steps.${name}.`)));
    return steps.length > 1 ? { ...first, message: `${first.message} This concerns ${quoted(steps)}.` } : first;
  }

  function sortOut(all: Finding[]): { findings: Finding[]; ignored: Finding[] } {
    // Several steps may need the same thing: the first one stands for them.
    const distinct = all
      .sort(bySeverity)
      .filter((one, at) => all.findIndex(({ message }) => message === one.message) === at)
      .map((one) => namingSteps(one, all));
    const marks = marksOf(workflow);
    return {
      findings: distinct.filter((one) => !isMarked(one, marks)),
      ignored: distinct.filter((one) => isMarked(one, marks)),
    };
  }

  return trials.map(async ({ service, target, run, advice }): Promise<ServiceResult> => {
    try {
      const outcome = await run();
      if (typeof outcome === 'string') return { service, status: 'ok', target, message: outcome };
      const { findings, ignored } = sortOut(outcome.findings);
      if (findings.every(({ severity }) => severity === 'note')) {
        return { service, status: 'ok', target, message: outcome.message, findings, ignored };
      }
      const [message, suggestion] = ['It answers, but does not fit the config.', 'Its findings say what to change.'];
      return { service, status: 'failed', target, message, suggestion, findings, ignored };
    } catch (error) {
      const cause = error instanceof ServiceDownError ? error.cause : error;
      // Node gives no message when it has tried several addresses of one host.
      const { message: said, code } = Object(cause) as NodeJS.ErrnoException;
      const message = redact(said || code || String(cause), secretsOf(settings));
      return {
        service,
        status: 'failed',
        target,
        message,
        suggestion: error instanceof KnownFailure ? error.suggestion : advice.find(([kind]) => kind.test(message))![1],
      };
    }
  });
}
