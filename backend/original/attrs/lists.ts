// The original takes a list in any plain text attr. Where one value is checked and all would be used, that is a way round.
import type { Attr, Step } from '../../index.ts';
import { isSensitiveName } from '../sensitive.ts';

/** The ready-made hooks read one value of these. */
const singleValued = ['personParrain', 'profilename', 'birthDay', 'startdate', 'enddate', 'duration'];

export interface ListRule {
  /** A moderator passes a step's ACLs with one code of a list, so could add another department's to theirs. */
  noteScopesOf(step: Pick<Step, 'acls' | 'escalate'>): void;
  allowListFor(name: string): Attr['allowList'];
}

export function createListRule(addressAttrs: readonly string[] = []): ListRule {
  const guarded = new Set([singleValued, addressAttrs].flat());
  return {
    noteScopesOf({ acls = [], escalate }) {
      for (const name of [...acls, ...(escalate?.acls ?? [])].flatMap((acl) => acl.scopedBy ?? [])) guarded.add(name);
    },
    allowListFor: (name) => (guarded.has(name) || isSensitiveName(name) ? 'unchanged' : true),
  };
}
