// Hooks that change the groups of the account that a request is about.
import type { Values } from '../../elements/model/index.ts';
import { addMember, groupToWrite, removeMember } from '../directory/membership.ts';
import { readTexts } from '../directory/read-entry.ts';
import type { Hook, HookRequest } from '../step.ts';
import { refuse } from './refusals.ts';
import { subjectOf } from './subject.ts';

type Names = string | (string | false | null | undefined)[] | false | null | undefined;

/** Each name is a group's `cn` or its DN. A function may give none. */
export type GroupNames = string | string[] | ((v: Values, req: HookRequest) => Names | Promise<Names>);

const isName = (name: unknown): name is string => typeof name === 'string' && name.trim() !== '';

function groupHook(action: string, names: GroupNames, change: typeof addMember): Hook {
  const wrong = (): TypeError =>
    new TypeError(`actions.${action} expects a group's name, a list of names, or a function that returns them.`);
  if (typeof names !== 'function' && !([names].flat().every(isName) && names.length > 0)) throw wrong();

  return async (req, { step, v }) => {
    const login = subjectOf(v)?.login;
    // `createCompteSafe` has left the account to a moderator.
    if (!login && v.needsModeration === true) return { v };
    if (!login) {
      throw new Error(
        `steps.${step}: actions.${action} has no account. It never takes one from v.uid, which anyone can type: ` +
          'put it after actions.createCompte, or open the account with actions_pre.getExistingUser or openAccount.',
      );
    }
    const given = [typeof names === 'function' ? await names(v, req) : names].flat().filter(Boolean);
    if (!given.every(isName)) throw wrong();

    const { people, directory } = req;
    // All are found before any is written, so that a wrong name changes nothing.
    const groups = await Promise.all([...new Set(given)].map((name) => groupToWrite(people, name)));
    const person = await people.get(login, []);
    if (!person) throw refuse(req, 400, 'accountGone', { login });
    const logins = [...new Set([person.id, ...(await readTexts(directory, person.dn, people.attributeOf('uid')))])];
    for (const group of groups) await change(directory, group, { dn: person.dn, logins });
    return { v };
  };
}

/** Goes after the hook that makes or opens the account. A group that holds it already is left as it is. */
export const addToGroups = (names: GroupNames): Hook => groupHook('addToGroups', names, addMember);

/** A group that does not hold the account is left as it is. */
export const removeFromGroups = (names: GroupNames): Hook => groupHook('removeFromGroups', names, removeMember);
