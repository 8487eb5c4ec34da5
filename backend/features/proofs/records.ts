// What the store keeps of links and codes. Keys are keyed hashes and values are encrypted:
// a copy of these records opens nothing, and names nobody.
import type { Values } from '../../../elements/model/index.ts';
import type { Binding } from '../../auth/password-changes.ts';
import type { Instant } from '../../store/store.ts';
import type { Site } from '../../workflow/site.ts';

export const longestLifeMinutes = 30 * 24 * 60;

/** The account whose password a proof may set. */
export interface ProvedAccount {
  login: string;
  /** Where the proof was sent, and the attr that held this address. The proof ends when that changes. */
  address: string;
  mailAttr: string;
  binding?: Binding;
  /** In place of `binding`, in a proof that was sent before Comptex told entries apart. */
  stamp?: string;
}

export interface Proof {
  until: Instant;
  /** What the step opens with. */
  v?: Values;
  /** The attrs of `v` that an applicant typed. */
  typed?: string[];
  account?: ProvedAccount;
  /** The address or number that it was sent to. */
  to?: string;
  /** Set when the account ends before `until`: its end date, and its last moment with access. */
  accountEnd?: { endDate: string; last: Instant };
  /** How many submits its holder has had refused. */
  failures: number;
}

/** A secret counts only for the step and the request that it was made for. */
export type ProofName = [kind: 'link' | 'code', step: string, id: string | undefined, secret: string];
type CountName = [kind: 'mails' | 'codes' | 'passwords' | 'probes', ...parts: (string | undefined)[]];

export interface ProofRecords {
  get(name: ProofName): Promise<Proof | undefined>;
  /** Of several callers at once, one gets it. */
  take(name: ProofName): Promise<Proof | undefined>;
  put(name: ProofName, proof: Proof): Promise<void>;
  /** The step where the holder of this link can ask for a new one. It outlives the link. */
  renewalOf(name: ProofName): Promise<string | undefined>;
  putRenewal(name: ProofName, step: string): Promise<void>;
  /** Adds one and answers the count, which starts again `minutes` after its first. */
  count(name: CountName, minutes: number): Promise<number>;
  resetCount(name: CountName): Promise<void>;
  /** What an account's `stamp` is compared with. */
  stampOf(login: string): Promise<string | undefined>;
}

export function inMinutes(minutes: number): Instant {
  return new Date(Date.now() + minutes * 60_000).toISOString();
}

export function proofRecords({ store, keys }: Pick<Site, 'store' | 'keys'>): ProofRecords {
  const keyOf = (name: unknown[]): string => `proof:${keys.digest('proof', ...name)}`;

  async function read(how: 'get' | 'take', name: ProofName): Promise<Proof | undefined> {
    const key = keyOf(name);
    const sealed = await store.expiring[how](key);
    return sealed === undefined ? undefined : (keys.unseal(sealed, key) as Proof);
  }

  return {
    get: (name) => read('get', name),
    take: (name) => read('take', name),
    put: (name, proof) => store.expiring.put(keyOf(name), keys.seal(proof, keyOf(name)), proof.until),
    renewalOf: (name) => store.expiring.get(keyOf(['renewal', ...name])),
    putRenewal: (name, step) =>
      store.expiring.put(keyOf(['renewal', ...name]), step, inMinutes(2 * longestLifeMinutes)),
    count: (name, minutes) => store.expiring.count(keyOf(name), inMinutes(minutes)),
    resetCount: async (name) => void (await store.expiring.take(keyOf(name))),
    stampOf: (login) => store.expiring.get(keyOf(['stamp', login])),
  };
}
