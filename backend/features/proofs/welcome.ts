// The mail that follows an approval: a link to choose a password, or the way to sign in for an account that has one.
import { todayIn, type Values } from '../../../elements/model/index.ts';
import { formatDay } from '../../../elements/model/internal.ts';
import { subjectOf } from '../../actions/subject.ts';
import { passwordChanges } from '../../auth/password-changes.ts';
import { filters } from '../../directory/filters.ts';
import type { Hook, HookRequest, Sv } from '../../step.ts';
import { mailTo, passwordProof, toldOf, type ProofMailOptions, type Recipient } from './account-mail.ts';
import { lastMoment } from './account-end.ts';
import { callOf } from './call.ts';
import { readerLanguage } from './issue.ts';
import { accountToMail, mailingHook } from './send.ts';

export interface WelcomeOptions extends Partial<Omit<ProofMailOptions, 'code'>> {
  /** The default is the built-in `account_welcome.html`. */
  template?: string;
}

/** With the defaults, which fit `passwordSteps()`. */
export function welcomeOptions(options: WelcomeOptions = {}): ProofMailOptions & { template: string } {
  return {
    template: 'account_welcome.html',
    step: 'activate',
    minutes: 7 * 24 * 60,
    renewAt: 'forgotten-password',
    ...options,
  };
}

/** Undefined when the directory does not tell. */
async function hasPassword(
  req: HookRequest,
  { id, v }: Sv,
  { person, state }: Recipient,
): Promise<boolean | undefined> {
  if (req.directory.hasPassword) return req.directory.hasPassword(person.dn);
  const { store, keys } = callOf(req).site;
  async function matches(filter: string): Promise<boolean> {
    const found = await req.directory.search({ base: person.dn, scope: 'base', filter, attributes: ['objectClass'] });
    return found.entries.length > 0;
  }

  // For a service account that may not search the attribute, a filter on it is neither true nor false.
  const held = filters.present('userPassword');
  if (await matches(held)) return true;
  if (await matches(filters.not(held))) return false;
  if (id && (await matches(req.people.requestFilter(id)))) return Boolean(v.userPassword);
  return state.passwordChangedAt || (await passwordChanges(store.expiring, keys).latest(state.entryId))
    ? true
    : undefined;
}

/** The label of a step that welcomes says that a mail has left, so it gives way when none has. */
function withoutPromise(req: HookRequest, told?: Values): Values | undefined {
  const saved = callOf(req).caller.texts.message('notSent.saved', { login: '{{ resp.login }}' });
  return told && { ...told, labels: { accepted: `<b v-if="resp.login">${saved}</b>` } };
}

/** Goes after the hook that makes the account, or merges the request into one. */
export function sendWelcome(given?: WelcomeOptions): Hook {
  const { template, ...options } = welcomeOptions(given);
  if (options.code) throw new TypeError('actions.sendWelcome sends no code: use actions.sendPasswordLink.');

  return mailingHook('sendWelcome', template, options, async (req, sv) => {
    const { login, recipient } = await accountToMail('sendWelcome', req, sv, template, options);
    if (typeof recipient === 'string') return withoutPromise(req, toldOf(req, sv, login, recipient));

    const call = callOf(req);
    const { timeZone } = call.site;
    const known = await hasPassword(req, sv, recipient);
    const last = lastMoment(recipient.state.endDate, timeZone);
    const variables = {
      ...(!known && (await passwordProof(req, sv, recipient, options))),
      // It is about the account, and no longer about a form.
      step_title: '',
      existing: Boolean(sv.v.existingAccount),
      password_unknown: known === undefined,
      last_day:
        last &&
        formatDay(
          todayIn(timeZone, new Date(last)),
          readerLanguage(call, { ...sv.v, ...recipient.person.v }, recipient.address),
        ),
      can_sign_in: call.offersSignIn,
      renew_step: options.renewAt && encodeURI(options.renewAt),
    };
    mailTo(req, sv, recipient, { template, variables });
    // The applicant was promised an answer there.
    const to = subjectOf(sv.v)?.leftOutAddress;
    if (to) req.mail.send({ to, template: 'request_merged.html' });
    return toldOf(req, sv, login, !known);
  });
}
