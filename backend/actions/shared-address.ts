// An address that two accounts share gets the password links of both. A family may want that, so it is a question.
import { textsOf } from '../../elements/model/internal.ts';
import type { Values } from '../../elements/model/index.ts';
import { filters } from '../directory/filters.ts';
import type { People } from '../directory/people.ts';
import { attrsOfKind, factsOf } from '../directory/person-facts.ts';
import { foldText } from '../directory/text.ts';
import type { HookRequest, Sv } from '../step.ts';
import { ask_confirmation } from './ask-confirmation.ts';
import { heldValues } from './merge-defaults.ts';

/** The addresses in `v` that the account does not have yet. */
export async function newAddresses(people: People, login: string, v: Values): Promise<string[]> {
  const attrNames = attrsOfKind(people, 'mail', people.writableAttrNames);
  const { mail } = factsOf(people, Object.fromEntries(attrNames.map((name) => [name, v[name]])));
  const held = mail.length > 0 && (await heldValues(people, login, attrNames));
  if (!held) return [];
  const own = factsOf(people, held).mail;
  return [...new Set(mail)].filter((address) => !own.includes(address));
}

async function otherHolder(
  people: People,
  login: string,
  address: string,
  reach: string | true,
): Promise<string | undefined> {
  const having = filters.or(attrsOfKind(people, 'mail').map((name) => people.attrFilter(name, address)));
  const limits = [people.duplicateRules.filter, reach].filter((one) => typeof one === 'string');
  const found = await people.search(filters.and([having, ...limits]), [], 2);
  return found.people.find(({ id }) => foldText(id) !== foldText(login))?.id;
}

/**
 * Asks before an account gets another's address, and names that account only to a caller who may open it.
 * Only a form is asked, known by its `Comptex-Edited`. A program or an import could not answer, so it gets the words.
 */
export async function warnOfAddresses(req: HookRequest, sv: Sv, login: string, addresses: string[]): Promise<string[]> {
  const { message } = textsOf(req);
  const warnings = [];
  for (const address of addresses) {
    if (!(await otherHolder(req.people, login, address, true))) continue;
    const reach = await req.accountsInReach();
    const named = reach && (await otherHolder(req.people, login, address, reach));
    warnings.push(
      named ? message('addressSharedWith', { address, login: named }) : message('addressShared', { address }),
    );
  }
  if (req.header('Comptex-Edited') === undefined) return warnings;
  const labels = { title: message('addressSharedTitle'), okButton: message('addressSharedYes') };
  for (const question of warnings) await ask_confirmation(question, labels)(req, sv);
  return [];
}
