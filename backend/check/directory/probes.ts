// The questions that each kind of server answers in its own way. None of them changes anything.
import type { ValueWrite } from './entries.ts';
import type { AccountWrite } from './needs.ts';

/** `unknown` says why it cannot be told. */
export type Verdict = boolean | { unknown: string };

/** A refusal that no right would lift. */
export interface Obstacle {
  reason: string;
  advice: string;
  /** Another server of `ldap.uri` takes the write. */
  isBypassed?: boolean;
}

export type Right = 'add' | 'modify' | 'delete' | 'password';

export interface Probes {
  /** What keeps the server from taking any write under this entry. */
  obstacleToWrites(dn: string): Promise<Obstacle | undefined>;
  obstacleToPasswords(branch: string): Promise<Obstacle | undefined>;
  /** `sample` is an account of the same branch. */
  mayAdd(write: AccountWrite, sample?: string): Promise<Verdict>;
  mayModify(dn: string, attribute: string): Promise<Verdict>;
  mayDelete(dn: string): Promise<Verdict>;
  maySetPassword(dn: string): Promise<Verdict>;
  /** The same, for the accounts that an empty branch will get. */
  maySetFuturePasswords?(branch: string): Promise<Verdict>;
  /** The account's policy takes a new password only with the old one. */
  obstacleToReset(dn: string): Promise<Obstacle | undefined>;
  mayChangeValues(write: ValueWrite): Promise<Verdict>;
  isIndexed(attribute: string): Promise<Verdict>;
  /** What to change, so that the account has this right at this entry and under it. */
  grant(right: Right, dn: string, attributes?: string[]): string;
  index(attributes: string[]): string;
}
