// What a workflow author writes.
import type { Attr, Attrs, StepLabels, StepOptions, Translations, Values } from '../elements/model/index.ts';
import type { Directory } from './directory/directory.ts';
import type { AccountRules, People } from './directory/people.ts';
import type { HistoryEntry, MongoFilter } from './store/store.ts';

export interface User {
  /** The login for someone of the directory; `name@domain` for someone of another institution. */
  id: string;
  /** Set only for someone who has an entry in the directory. */
  dn?: string;
  displayName?: string;
  mail?: string;
  /** The kind of filter that signed this person in: `ldap`, `cas`, `shibboleth`, `oidc`… */
  via?: string;
  /** What the sign-in server says of this person, by attribute or claim name. */
  attributes?: Record<string, string[]>;
}

export interface MailOrder {
  /** Each text is one address, so a typed value never reaches two people. */
  to: string | string[];
  cc?: string | string[];
  /** The `From` header. The default is the config's `mail.from`. */
  from?: string;
  /** A template's file name, or its text. */
  template: string;
  /** Variables for the template, beside the usual ones. */
  variables?: Values;
  /** The mail holds a key, such as a code: its subject and body wait encrypted. */
  confidential?: boolean;
  /** The addresses that are known to be their readers', even if the applicant typed them too. True: `to` and `cc`. */
  confirmed?: boolean | string[];
}

export interface WebhookOrder {
  url: string;
  /** Signs the call. */
  secret: string;
  /** Names the event for the receiver. */
  type: string;
  /** The values to send. Passwords and `various` are left out. */
  v: Values;
}

export type Order = MailOrder | WebhookOrder;

export interface ProofOptions {
  /** The step that the proof opens: an initial one, or the one where this request is about to wait. */
  step: string;
  /** How long it lasts. The default is 60 for a link, and 15 for a code. */
  minutes?: number;
  /** A code to type in place of a link. The request must wait at `step`. */
  code?: boolean;
  /** The initial step that an ended link offers, to ask for a new one. `false` offers none. */
  renewAt?: string | false;
}

/** One of `link` and `code`. */
export interface IssuedProof {
  link?: string;
  code?: string;
  /** The date and time in words, in the applicant's language. */
  expires: string;
}

/** Hooks get it as `req.proofs`, to send a link or a code their own way, such as by text message. */
export interface Proofs {
  /**
   * Makes a link for `actions_pre.requireLink`, or a code for `actions.requireCode`.
   * `to` is the address or number that it goes to: the sixth within an hour is a 429.
   */
  issue(sv: Sv, options: ProofOptions & { to: string }): Promise<IssuedProof>;
}

/** What hooks can read of the site that runs them. */
export interface SiteInfo {
  /** Without a final slash. */
  mainUrl: string;
  timeZone: string;
  /** By name. The attrs have their `shared` options. */
  steps: ReadonlyMap<string, Readonly<Pick<Step, 'labels'> & { attrs: Attrs }>>;
  /** The attrs that may hold an applicant's address, the preferred one first. */
  addressAttrs: readonly string[];
  /** The site's own log. */
  log: Record<'info' | 'warn' | 'error', (message: string) => void>;
}

/** Fills in a text of HTML, in the language of mail templates and with their variables. */
export type Render = (
  template: string,
  sv: Pick<Sv, 'v'> & Partial<Pick<Sv, 'id' | 'step' | 'attrs'>>,
  variables?: Values,
  /** `masked` is for HTML that the caller will read: `toUser` applies, and the tables leave out hidden attrs. */
  options?: { masked?: boolean },
) => Promise<string>;

/** What the config's `onStart` gets. */
export interface StartedSite extends SiteInfo {
  people: People;
  /** In the site's language. */
  render: Render;
  /** Aborts when the site stops, or when a reload has replaced it. */
  signal: AbortSignal;
}

export interface HookRequest {
  site: SiteInfo;
  user?: User;
  query: Record<string, string>;
  /** The passwords typed at earlier browser steps, by attr name. Like `query`, it proves nothing until a hook checks it. */
  carried: Record<string, string>;
  header(name: string): string | undefined;
  /** The client's IP address, as `trustedProxies` reveal it. Absent when it is not known. */
  clientAddress?: string;
  /** The language of the person who makes this call. */
  lang: string;
  translate(text: string): string;
  /** In the site's time zone, like 2026-06-15. */
  today: string;
  /** The accounts that the step's `acls`, `search_filter` and `exclude_groups` give the caller: an LDAP filter, all, or none. */
  accountsInReach(): Promise<string | boolean>;
  /** The accounts that a hook may act on. The same, except that a step without `acls` allows all that its other keys leave. */
  accountsAllowed(): Promise<string | boolean>;
  directory: Directory;
  people: People;
  proofs: Proofs;
  /** In the caller's language. */
  render: Render;
  /** A mail is saved with the decision and leaves after it. Without a decision (a GET, an error) it never leaves. */
  mail: { send(order: MailOrder): void };
  /** Saved and delivered as a mail is. */
  webhook: { send(order: WebhookOrder): void };
}

/** Gives the options that count for an attr, a column or an entry of a patch. It must not change those that it gets. */
export type PrepareAttr = (attr: Attr, name: string) => Attr;

/** A request as hooks see it. */
export interface Sv {
  /** Absent in `action_pre` and `attrs_override` of a new request. */
  id?: string;
  step: string;
  v: Values;
  /** Absent in `action_pre` and `attrs_override`. */
  attrs?: Attrs;
  history: HistoryEntry[];
  /** In `action_rejected`: the reason that the moderator gave. */
  comment?: string;
  /** In `action_rejected` and `action_before_purge`: it is the applicant who ends the request. */
  withdrawn?: true;
}

/** HTML that stays with a waiting request. Whoever has the request's id may read it. */
export interface PublicInfo {
  /** In the inbox. */
  title_in_list?: string;
  /** Above the form, and on a link to a step that the request has left. */
  description?: string;
}

export interface HookResult {
  v: Values;
  /** Goes into the answer. When nothing else gives a next step, its `step` names the one where the request waits. */
  response?: Values;
  additional_public_info?: PublicInfo;
  /** From `action_post`. True: the request must go on to a next step. False: its work is done, and a `next` that is a name is skipped. */
  needsNext?: boolean;
  /** Beside `needsNext: false`: a `next` that is a function is skipped too. */
  skipsNext?: boolean;
}

type Awaitable<T> = T | Promise<T>;

export type PreHook = (req: HookRequest, sv: Sv) => Awaitable<Values>;
export type Hook = (req: HookRequest, sv: Sv) => Awaitable<HookResult>;

/** Merged deeply over the step's attrs; `null` removes an attr or an option. */
export type AttrsOverride = Record<string, AttrOverride | null>;
export type AttrOverride = { [Option in keyof Omit<Attr, 'properties'>]?: Attr[Option] | null } & {
  properties?: AttrsOverride;
};

/** Who may handle which requests. Each function also gets the site's people, to look groups up. */
export interface Acl {
  /** The people who may handle a request with these values. */
  v_to_moderators_ldap_filter(v: Values, people: People): Awaitable<string>;
  /** The accounts that this person may handle. */
  loggedUser_to_ldap_filter(user: User, people: People): Awaitable<string | boolean>;
  /** The pending requests that this person may handle. */
  loggedUser_to_mongo_filter(user: User, people: People): Awaitable<MongoFilter | boolean>;
  /** The `name@domain` ids of people without an entry, who handle everything. They get no mail. */
  outsiders?: string[];
  /** The attrs that choose the moderators. `comptex check` counts them as used. */
  readonly scopedBy?: string[];
}

/** The most that a delay in days may be: a hundred years. */
export const longestDelayDays = 36_500;

export interface Step extends Omit<StepOptions, 'labels'> {
  labels?: Omit<StepLabels, 'description_in_list'> & {
    description_in_list?: string | ((req: HookRequest) => Awaitable<string>);
    /** Accepted for the original's configs, and never shown. */
    acls?: unknown;
  };
  attrs?: Attrs;
  attrs_override?: (req: HookRequest, sv: Sv) => Awaitable<AttrsOverride>;
  /** Added to the config's, which come first, in the languages that the site offers. */
  translations?: Translations;
  initialStep?: boolean;
  /** Alternatives: one is enough. */
  acls?: Acl[];
  /** Whoever sent the request, or decided an earlier step, may not decide this one. */
  different_person?: boolean;
  /** Once a request has waited here that long, the people of these ACLs are told, and may decide it too. */
  escalate?: { after_days: number; acls: Acl[] };
  /** An LDAP filter that narrows the people whom this step can find and open. */
  search_filter?: string;
  /** Groups, by `cn` or DN, whose members this step can neither find nor open. */
  exclude_groups?: string | string[];
  /** The branch, object classes and login of the accounts that this step makes. */
  account?: AccountRules;
  /** People whose account is past its end date may sign in and use this step, to ask for a renewal. */
  allow_ended?: boolean;
  /** A caller who is not signed in must send a proof of work, which the form makes by itself. */
  challenge?: boolean;
  /** How many submits one client may make here within an hour. */
  submits_per_hour?: number;
  next?: string | ((v: Values) => Awaitable<string | null | undefined>);
  nextBrowserStep?: string | ((v: Values) => Awaitable<string | null | undefined>);
  /** Templates of the mails to this step's moderators: a file name, or the text. */
  notify?: {
    added?: string;
    accepted?: string;
    rejected?: string;
    reminder?: string;
    escalated?: string;
    preferNonPeopleMailAddresses?: boolean;
  };
  /** Templates of the mails to the applicant. `to` gives the address: the default follows `mail.addressAttrs`. */
  notify_applicant?: {
    to?: (v: Values) => Awaitable<string | string[] | undefined>;
    added?: string;
    rejected?: string;
    returned?: string;
    expired?: string;
  };
  /** A rejection takes a reason, which the applicant receives. */
  reject_reason?: 'optional' | 'required';
  /** The step whose form the applicant gets when a request is returned for correction. */
  return_to?: string;
  /** On a `return_to` step: an earlier step that must agree again. With none, the request goes back to the one that returned it. */
  next_after_correction?: (v: Values) => Awaitable<string | null | undefined>;
  /** Counted from the request's arrival at this step. */
  remind_after_days?: number | number[];
  /** Whoever submits this step is given the link to the request's status page. */
  status_link?: boolean;
  action_pre?: PreHook;
  action_post?: Hook;
  action_pre_before_save?: Hook;
  action_rejected?: Hook;
  /** Reshapes the directory's values that a moderator is shown. It gets them as `sv.v`. */
  action_pre_v_ldap?: PreHook;
  /** Runs before a request that waits here expires. If it throws, the request is kept. */
  action_before_purge?: (sv: Sv) => unknown;
  /** The warnings of `comptex check` that are intended at this step: a rule, or `rule:name` for one value or attr. */
  check_ignore?: string[];
}

/** With those of `escalate`. */
export function everyAclOf({ acls = [], escalate }: Pick<Step, 'acls' | 'escalate'>): Acl[] {
  return [...acls, ...(escalate?.acls ?? [])];
}
