// What the backend answers and the elements read.
import type { Wordings } from '../locales/locale.ts';
import type { Attrs, StepLabels, Values } from './attr.ts';

/** A value that does not pass its checks. */
export interface FieldError {
  attrName: string;
  code: string;
  message: string;
  /** Where the error is inside an array: the item's index, then the column's name. */
  path?: (string | number)[];
}

export interface StepOptions {
  labels: StepLabels;
  /** The step also takes a file of many rows. */
  allow_many?: boolean | { forced_headers: string[] };
  /** Each tab is a page: Next checks it, and only the last one sends. */
  tabs_as_pages?: boolean;
  if_no_modification?: 'disable-okButton';
  /** `true` is 15 minutes. The person is warned before the end, and can ask for more time. */
  logout_on_idle?: boolean | { minutes: number } | IdleRedirect;
}

/** Both times count from the person's last activity. */
export interface IdleRedirect {
  /** When the person is warned. */
  softTimeoutMs: number;
  /** When they are signed out. */
  hardTimeoutMs: number;
  /** Where the browser then goes. */
  logoutUrl?: string;
  /** Nothing happens while the form has no value. */
  noLogoutIfVIsEmpty?: boolean;
}

/** One event of a request's history, in the reader's language. */
export interface TimelineEntry {
  /** An ISO instant. */
  when: string;
  /** `when`, in words. */
  time: string;
  /** Who did what. */
  text: string;
  /** The step's title, in HTML. */
  stepTitle?: string;
  comment?: string;
}

/** The mail that a rejection or a return would send to the applicant. */
export interface ApplicantMail {
  /** False when nobody would be told. Absent when that is up to a hook. */
  sent?: boolean;
  /** Where it goes. Absent when this reader is not shown the address. */
  to?: string[];
  /** The attr of that address, if the call may correct it, as `address` in its body. */
  attrName?: string;
}

/** What surrounds the form of a request that waits. */
export interface Moderation {
  /** Oldest first. */
  timeline?: TimelineEntry[];
  /** Whether a rejection takes a `comment`. */
  rejectReason?: 'optional' | 'required';
  canReturn?: boolean;
  /** For the applicant: what they were asked to correct. */
  toCorrect?: string;
  /** For the applicant: a `DELETE` withdraws the request. */
  canWithdraw?: true;
  /** A submit is a moderator's decision. */
  decides?: true;
  /** By attr name: who has changed it since the request was sent, in words, oldest first. */
  changes?: Record<string, string[]>;
  /** An entry is absent when nothing can be told beforehand. */
  mails?: { rejected?: ApplicantMail; returned?: ApplicantMail };
  /** The attrs of this form that the applicant could change after a return. `unseen`: and some that it lacks. */
  correctable?: { names: string[]; unseen?: true };
}

/** A hook's question. It has one of `token` and `attrName`. */
export interface Confirmation {
  /** To say yes, repeat the call with it in the `Comptex-Confirmed` header. */
  token?: string;
  /** To say yes, repeat the call with `true` as this attr's value. */
  attrName?: string;
  text: string;
  /** `text`, with its markup. It is not sanitised. */
  html?: string;
  title?: string;
  okButton?: string;
}

/** `GET /api/comptes/:id/:step` */
export interface StepAnswer {
  id?: string;
  stepName: string;
  step: StepOptions;
  attrs: Attrs;
  v: Values;
  /** Stored values of the attrs in branches that are not active, but that this person can switch to. */
  v_inactive?: Values;
  /** The values in `v` that come from a `toUser`, and may differ from the stored ones. */
  masked?: string[];
  /** What the directory holds today for the account that the request is about. */
  v_ldap?: Values;
  /** With `v_ldap`: the attrs that have no place in the directory, of which it therefore says nothing. */
  unmapped?: string[];
  moderation?: Moderation;
  /** What a hook has said of this request, in HTML. It is not sanitised, and not a template. */
  public_description?: string;
  /** The page submits the form by itself. */
  noInteraction?: true;
  /** What labels read as `conf`. */
  conf?: { mainUrl: string; title: string };
  /** Counts the request's decisions. A write that sends it back in `Comptex-Turn` is refused once it has moved. */
  turn?: number;
  /** Tells signed-in people apart without naming them, so that one's draft is not shown to the next. */
  viewer?: string;
  /** Each submit of this caller needs a solution to `GET /api/challenge/:step`, in `Comptex-Challenge`. */
  challenge?: true;
  /** The language of the texts in this answer. */
  lang: string;
  /** Relative date bounds count from today in this zone. */
  timeZone: string;
  /** The site's `country`, if it has one. */
  country?: string;
  /** The site's own wording of built-in messages in `lang`, by message key. */
  messages?: Record<string, string>;
  /** The elements' built-in messages for `lang`. Only for `Accept: application/json; messages=built-in`. */
  builtInMessages?: Wordings;
  /** URL of the site's `shared` module, relative to the API's root. Set when these attrs use its functions. */
  shared?: string;
}

/** `GET /api/steps/texts`. */
export type SiteTexts = Pick<StepAnswer, 'lang' | 'timeZone' | 'messages' | 'builtInMessages'>;

/** `PUT /api/comptes/:id/:step`. The hooks' `response` is spread beside these. */
export interface SubmitAnswer {
  success: true;
  id?: string;
  step?: string;
  /** The next step's `added`, else this step's `accepted`. */
  labels?: Pick<StepLabels, 'added' | 'accepted'>;
  nextBrowserStep?: { url: string };
  /** With `status_link`: the page where the applicant can follow the request. */
  status_url?: string;
  /** Where the person can go from here. The outcome shows each as a button. */
  next_links?: { url: string; text: string }[];
  /** In the answer to a `DELETE` by the applicant. */
  withdrawn?: true;
  [responseKey: string]: unknown;
}

export interface ErrorAnswer {
  error: string;
  /** A stable name for the cause. */
  code?: string;
  /** 400 */
  attrName?: string;
  errors?: FieldError[];
  /** 401. Sign-in is at `url`, which takes a `then` parameter. */
  authenticate?: { type: string; url?: string };
  /** 409, for a request that is past the step that was asked for. `when` is an ISO instant. */
  decision?: { action: string; when: string; who?: string; comment?: string; withdrawn?: true };
  /** With `decision`, for the request's moderators only, like its `who` and `comment`: whom the request is about. */
  name?: string;
  /** With `decision`, for the request's moderators only. */
  timeline?: TimelineEntry[];
  /** With `decision`, for the holder of a mailed link that has been used. */
  status_url?: string;
  /** As in `StepAnswer`, for a request that is past the step that was asked for. */
  public_description?: string;
  /** 400 and 403. The page offers to go back. */
  goBack?: true;
  /** 409. Nothing was saved. */
  confirmation?: Confirmation;
  /** 403, for a link that has ended: the page where a new one can be asked for. */
  renewUrl?: string;
  /** For a password link that has ended: the way to sign in. */
  next_links?: SubmitAnswer['next_links'];
  /** 429. In seconds, as in the header `Retry-After`. */
  retryAfter?: number;
  /** 500. The log has the cause under this id. */
  errorId?: string;
}

/** What a hosted page holds in place of the element's first call: its `answer`, or its `error`. Status 0 is a time-out. */
export interface CarriedAnswer {
  status: number;
  answer?: StepAnswer;
  error?: ErrorAnswer;
}
