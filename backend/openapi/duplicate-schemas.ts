// The answers of the search for duplicates.
import type { DuplicatesAnswer, Homonym, WaitingRequest } from '../../elements/model/internal.ts';
import { among, flag, instant, integer, list, object, ref, text, type Schema } from './json-schema.ts';

const reasons = list(among(['names', 'mail', 'namesake']));

const account = {
  uid: text(),
  name: text(),
  reasons,
  v: ref('Values', 'What the account holds for the step’s attrs, with `null` where it holds nothing.'),
};

const keeps = list(text(), 'The attrs where a merge keeps the account’s value, unless `$merge` says otherwise.');

const end: Schema = {
  type: ['string', 'null'],
  description: 'Its first day without access, on a site with end dates.',
};

const waitingRequest = object<WaitingRequest>(
  { id: text(), stepName: text(), title: text(), name: text(), reasons, since: instant(), url: text() },
  ['id', 'stepName', 'title', 'name', 'reasons', 'since', 'url'],
);

export const duplicateSchemas = {
  Duplicate: object(account, ['uid', 'name', 'reasons', 'v']),
  Duplicates: object<DuplicatesAnswer>(
    {
      accounts: list(
        object<Homonym>({ ...account, keeps, end }, ['uid', 'name', 'reasons', 'v', 'keeps']),
        'Ten at most.',
      ),
      outOfReach: integer('How many more the caller may not open.'),
      more: integer('How many more the list has no room for.'),
      compared: { ...reasons, description: 'The reasons that were looked for. Absent for an attr’s own search.' },
      incomplete: flag('The search for other spellings of the names was cut short.'),
      waiting: list(waitingRequest, 'Other requests that may be this person’s, and that the caller may decide.'),
      waitingElsewhere: integer('How many more wait for someone else.'),
      mergeable: list(text(), 'The step’s attrs that a merge can write.'),
      addressAttrs: list(text(), 'Those of them that hold an address of the person.'),
      identifying: list(text(), 'Those of them that hold an address, a name or the birth date.'),
      endAttr: text('The attr that holds an account’s end.'),
    },
    [
      'accounts',
      'outOfReach',
      'more',
      'incomplete',
      'waiting',
      'waitingElsewhere',
      'mergeable',
      'addressAttrs',
      'identifying',
    ],
  ),
};
