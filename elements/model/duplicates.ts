// What the `homonym` field and the server say to each other.
import type { Values } from './attr.ts';

/** `names` stands for the names and the birth date together; `namesake`, for the names when a birth date is unknown. */
export type DuplicateReason = 'mail' | 'names' | 'namesake';

/** An account that may be the applicant's. */
export interface Homonym {
  uid: string;
  /** To tell people apart by. */
  name: string;
  reasons: DuplicateReason[];
  /** What the account holds for the step's attrs. `null` where it holds nothing. */
  v: Values;
  /** The attrs where a merge keeps the account's value, unless it is told otherwise. */
  keeps: string[];
  /** On a site with end dates: its first day without access, or `null`. Absent if the step hides or masks it. */
  end?: string | null;
}

/** Another request that may be the applicant's, and that the caller may decide. */
export interface WaitingRequest {
  id: string;
  stepName: string;
  /** Of the step. */
  title: string;
  /** Empty when the step shows no name. */
  name: string;
  reasons: DuplicateReason[];
  /** An ISO instant. */
  since: string;
  url: string;
}

/** What `POST /api/duplicates/:id/:step` answers. */
export interface DuplicatesAnswer {
  accounts: Homonym[];
  /** How many more there are that the caller may not open. Nothing else is told of them. */
  outOfReach: number;
  /** How many more there are than the list takes. */
  more: number;
  /** The reasons that were looked for. Absent for an attr's own search. */
  compared?: DuplicateReason[];
  /** The search for other spellings of the names was cut short. */
  incomplete: boolean;
  waiting: WaitingRequest[];
  /** How many more requests wait, for someone other than the caller. */
  waitingElsewhere: number;
  /** The step's attrs that a merge can write. */
  mergeable: string[];
  /** Those of them that hold an address of the person. */
  addressAttrs: string[];
  /** Those of them that tell who the person is: addresses, names and the birth date. */
  identifying: string[];
  /** The attr that holds an account's end, if the site has one. */
  endAttr?: string;
}

export type MergeChoices = Record<string, 'account' | 'request'>;

/** What a submit's body may hold beside the values. */
export interface DuplicateAnswers {
  /** The logins that the moderator was shown. With it, any other likely duplicate refuses the submit. */
  $shown?: string[];
  /** How many more they were told of, without a login: `outOfReach` and `more`. */
  $unlisted?: number;
  /** With "same person": whose value to take, by attr. */
  $merge?: MergeChoices;
}
