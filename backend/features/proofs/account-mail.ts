// Mails an account at the address that the directory has for it, or says why that cannot be done.
import type { Values } from '../../../elements/model/index.ts';
import { subjectOf } from '../../actions/subject.ts';
import { bindingTo, passwordChanges } from '../../auth/password-changes.ts';
import { accountStateOfLogin, type AccountState } from '../../directory/account-state.ts';
import { filters } from '../../directory/filters.ts';
import type { Person } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import { nameOf } from '../../mail/template-library.ts';
import type { HookRequest, IssuedProof, MailOrder, ProofOptions, Sv } from '../../step.ts';
import { accountsOfStep } from '../../workflow/rights.ts';
import { accountAttrNames, obstacleTo } from './account.ts';
import { callOf } from './call.ts';
import { issue, mailsPerHour, stepFor } from './issue.ts';

export interface ProofMailOptions extends ProofOptions {
  /** The attr that holds the address. The default follows the config's `mail.addressAttrs`. */
  mailAttr?: string;
}

/** Why an account gets no mail. Each is a message, under `notSent.`. */
export type Obstacle = 'ended' | 'locked' | 'noAddress' | 'excluded' | 'tooMany';

/** An account that may be mailed. */
export interface Recipient {
  person: Person;
  state: AccountState;
  address: string;
  mailAttr: string;
}

/** One address can serve several accounts, and each gets a mail. */
const mostAccounts = 5;

export function firstText(value: unknown): string | undefined {
  return [value].flat().find((one): one is string => typeof one === 'string' && !!one.trim());
}

export function addressAttrsFor(req: HookRequest, { mailAttr }: ProofMailOptions): readonly string[] {
  return mailAttr ? [mailAttr] : callOf(req).site.addressAttrs;
}

/** The attr that holds the address in these values. */
export function addressAttrIn(v: Values, names: readonly string[]): string | undefined {
  return names.find((name) => firstText(v[name]));
}

/** The step that sets the password says which accounts it is for, by `search_filter` and `exclude_groups`. */
export async function findAccounts(req: HookRequest, options: ProofMailOptions, filter: string): Promise<Person[]> {
  const call = callOf(req);
  const ofStep = await accountsOfStep(call.site, stepFor(call, options));
  const allowed = ofStep ? filters.and([filter, ofStep]) : filter;
  const names = [...accountAttrNames, ...addressAttrsFor(req, options)];
  return (await req.people.search(allowed, names, mostAccounts)).people;
}

/** Counts one mail to this account. An obstacle is logged. */
export async function recipientFor(
  req: HookRequest,
  sv: Sv,
  person: Person,
  template: string,
  options: ProofMailOptions,
): Promise<Recipient | Obstacle> {
  const call = callOf(req);
  const { id: login } = person;
  function stopped(obstacle: Obstacle, why: string): Obstacle {
    call.site.log.warn({ login, step: sv.step, template: nameOf(template) }, `No password link is sent: ${why}`);
    return obstacle;
  }

  const state = await accountStateOfLogin(req.people, login, req.today);
  if (!state) return stopped('excluded', 'the login is not that of one entry');
  const obstacle = obstacleTo(stepFor(call, options), state);
  if (obstacle) return stopped(state.locked ? 'locked' : 'ended', obstacle);
  const names = addressAttrsFor(req, options);
  const mailAttr = addressAttrIn(person.v, names);
  if (!mailAttr) return stopped('noAddress', `the account has no ${names.join(' or ')}`);
  if ((await call.records.count(['mails', options.step, 'account', login], 60)) > mailsPerHour) {
    return stopped('tooMany', `the account had ${mailsPerHour} within an hour`);
  }
  return { person, state, mailAttr, address: firstText(person.v[mailAttr])! };
}

/** A link or a code that lets the recipient choose a password. */
export async function passwordProof(
  req: HookRequest,
  sv: Sv,
  { person, state, address, mailAttr }: Recipient,
  options: ProofMailOptions,
): Promise<IssuedProof> {
  const call = callOf(req);
  const change = await passwordChanges(call.site.store.expiring, call.site.keys).latest(state.entryId);
  const account = { login: person.id, address, mailAttr, binding: bindingTo(state, change) };
  return issue(call, sv, options, { v: { ...person.v, uid: person.id }, account, to: address }, state.endDate);
}

export function mailTo(
  req: HookRequest,
  sv: Sv,
  { person, address }: Recipient,
  order: Pick<MailOrder, 'template' | 'confirmed' | 'variables'>,
): void {
  const variables = { ...order.variables, v: { ...sv.v, ...person.v, uid: person.id } };
  req.mail.send({ ...order, to: address, confidential: true, variables });
}

/**
 * The response of a hook that was to mail `login`, with the reason if it could not.
 * Nothing is said of a login that was only typed, or anyone could learn which accounts exist.
 */
export function toldOf(req: HookRequest, { v }: Sv, login: string, outcome: Obstacle | boolean): Values | undefined {
  const subject = subjectOf(v);
  if (!subject || foldText(subject.login) !== foldText(login)) return undefined;
  if (typeof outcome === 'boolean') return { linkSent: outcome };

  return { linkSent: false, mailNotSent: callOf(req).caller.texts.message(`notSent.${outcome}`) };
}
