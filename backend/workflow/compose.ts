// Turns an order into mails: what its template may say of the request, and to whom.
import { isDeepStrictEqual } from 'node:util';
import { createTexts, type Attrs, type Values } from '../../elements/model/index.ts';
import { addressesIn, parseAddress } from '../mail/address.ts';
import { noRecipient } from '../mail/compose.ts';
import { sealMail } from '../mail/sealed.ts';
import type { Mail } from '../store/outgoing.ts';
import type { HistoryEntry, StoredRequest } from '../store/store.ts';
import { secretsOf } from './secrets.ts';
import { statusUrl } from './links.ts';
import { checkContext, type Site, type SiteStep } from './site.ts';
import type { MailOrder, User } from '../step.ts';
import { bareAddress, typedNames } from './typed.ts';
import { freeTextOf, unconfirmedAmong, withholder } from './unconfirmed.ts';
import { only, variousOf } from '../values.ts';
import { zonedTime } from '../zoned-time.ts';
import { forTemplates, variablesOf } from './variables.ts';
import type { Visit } from './visit.ts';

/** The request at the moment that a mail tells of. */
export interface MailSubject {
  id: string;
  /** The step that the mail links to. */
  step: SiteStep;
  v: Values;
  response?: Values;
  /** For the templates, beside the usual ones. */
  variables?: Values;
  /** Its reader's language is not known, so its links name none. */
  linksFollowBrowser?: boolean;
}

/** What causes a mail: a visit, or the clock. */
export type MailCause = Pick<Visit, 'attrs' | 'sealedNames' | 'lang' | 'history'> & {
  stored?: Pick<StoredRequest, 'escalated' | 'returnedFrom'>;
  typed?: Values;
  caller?: { user?: User };
  step?: SiteStep;
};

/** Variables that no applicant writes, and so are never withheld: a typed name "May" must not remove a date. */
const ownVariables = ['link', 'code', 'expires', 'since', 'sv_url', 'status_url', 'step_title', 'comment'];

/** One mail; or two, when it quotes typed values that only some of its recipients may be sent. */
export async function compose(
  site: Site,
  cause: MailCause,
  order: MailOrder,
  subject: MailSubject,
  attrs: Attrs,
  lang: string,
): Promise<Mail[]> {
  const { id, step, linksFollowBrowser } = subject;
  const texts = createTexts(lang, site.translations);
  const context = checkContext(site, texts);
  const v = forTemplates(subject.v, secretsOf(cause, step));
  // Made once: each token differs, and two renderings would never be found the same.
  const status_url = statusUrl(site, id);
  const given: Values = { status_url, response: subject.response, ...subject.variables, ...order.variables };
  // Only now is the reader's language known.
  for (const name of ['since', 'expires']) {
    const time = given[name];
    if (time instanceof Date) given[name] = zonedTime(time.toISOString(), lang, site.timeZone);
  }

  const where = `steps.${(cause.step ?? step).name}`;
  const from = senderOf(site, order, where);

  const { template } = order;
  const { translate } = texts;
  const user = cause.caller?.user;
  const source = site.composer.sourceOf(template, lang, translate);

  async function render(
    { to, cc }: Pick<MailOrder, 'to' | 'cc'>,
    told: { v: Values; history: HistoryEntry[] },
    given: Values,
  ): Promise<Mail | undefined> {
    const described = { ...told, id, step, attrs, submittedAttrs: cause.attrs, user };
    const variables = { ...(await variablesOf(site, described, source, context)), ...given, v: told.v };
    const envelope = { to, cc, from, actor: user?.mail };
    return site.composer.compose({ ...envelope, template, variables, lang, translate, linksFollowBrowser });
  }

  const whole = await render(order, { v, history: cause.history }, given);
  if (!whole) {
    site.log.warn(noRecipient(where, order.template));
    return [];
  }
  const { typed = {} } = cause;
  const typedNow = only(v, typedNames(typed, v));
  const vouched = order.confirmed === true ? [order.to, order.cc].flat() : order.confirmed;
  const confirmed = new Set(addressesIn(vouched).map(bareAddress));
  const doubtful = [...whole.to, ...whole.cc].filter((recipient) => !confirmed.has(bareAddress(recipient)));
  // An order's own `v` is about someone else, such as an account: its `mail` is not the one that was typed.
  const unconfirmed = unconfirmedAmong(doubtful, order.variables?.v ? [typed] : [typed, typedNow]);
  if (unconfirmed.length === 0) return [ready(site, cause, order, whole)];

  const freeText = freeTextOf({ ...typedNow, ...typed }, attrs, v, context);
  const withhold = withholder(freeText, v, unconfirmed);
  const kept = only(given, ownVariables);
  // A reason is a moderator's own words, unless the step where it was given is open to anyone.
  if (kept.comment && !step.acls) {
    kept.comment = texts.message('readComment', { url: status_url });
  }
  const told = { v: withWholeChanges(withhold(v), v), history: withoutOpenComments(site, cause.history) };
  const plain = await render({ to: unconfirmed }, told, { ...withhold(given), ...kept });
  // A name beside an address can be typed too.
  const bare = unconfirmed.map(bareAddress);
  const marks = {
    unconfirmed: bare,
    ...(!order.confidential && !cause.step?.acls && { expendable: true as const }),
  };

  if (!plain || (plain.subject === whole.subject && plain.html === whole.html)) {
    const [to = [], cc = []] = [whole.to, whole.cc].map((list) =>
      list.map((recipient) => (unconfirmed.includes(recipient) ? bareAddress(recipient) : recipient)),
    );
    return [ready(site, cause, order, { ...whole, to, cc, ...marks })];
  }

  site.log.warn(
    { request: id.slice(0, 8), step: step.name, template: order.template.split('\n', 1)[0] },
    'A mail to an address that nobody has confirmed leaves out what the applicant typed',
  );
  const [to = [], cc = []] = [whole.to, whole.cc].map((list) => list.filter((one) => !unconfirmed.includes(one)));
  const others = to.length > 0 ? [{ ...whole, to, cc }] : cc.length > 0 ? [{ ...whole, to: cc, cc: [] }] : [];
  return [...others, { ...plain, to: bare, cc: [], ...marks }].map((mail) => ready(site, cause, order, mail));
}

/** A change that has lost one of its sides would tell of a value that was emptied. */
function withWholeChanges(withheld: Values, v: Values): Values {
  const whole: Values = Object(variousOf(v).diff);
  const changes = Object.entries(variousOf(withheld).diff ?? {});
  const kept = changes.filter(([name, change]) => isDeepStrictEqual(sidesOf(change), sidesOf(whole[name])));
  return { ...withheld, various: { ...variousOf(withheld), diff: Object.fromEntries(kept) } };
}

const sidesOf = (change: unknown): unknown[] => [Object(change).prev, Object(change).current];

function withoutOpenComments({ steps }: Site, history: HistoryEntry[]): HistoryEntry[] {
  return history.map(({ comment, ...entry }) =>
    comment && steps.get(entry.step)?.acls ? { ...entry, comment } : entry,
  );
}

/** A wrong one must not fail a decision whose hooks have already run. */
function senderOf({ log }: Site, { from }: MailOrder, where: string): string | undefined {
  if (from == null || (typeof from === 'string' && parseAddress(from))) return from ?? undefined;
  log.error(`${where}: a mail's \`from\` is not one address, so it is sent from the config's mail.from`);
  return undefined;
}

function ready(site: Site, cause: MailCause, order: MailOrder, mail: Mail): Mail {
  if (!order.confidential) return mail;
  const isAwaited = cause.caller !== undefined && !site.isBatch;
  return { ...sealMail(site.keys, mail), ...(isAwaited && { awaited: true }) };
}
