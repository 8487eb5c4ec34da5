// Which logins are free, and whether a request has made its account already.
import { basesOf, type LdapConfig } from './config.ts';
import { type Directory, type Entry, searchAll } from './directory.ts';
import { filters } from './filters.ts';
import { flavourOf, otherLoginAttributes } from './flavours/flavour.ts';
import type { Mapping } from './mapping.ts';
import { foldText, textValues } from './text.ts';

interface LoginSearch {
  /** The entry that has the request's mark. */
  made?: Entry;
  /** The first of the logins that no entry has. */
  free?: string;
}

export interface Logins {
  firstFree(logins: string[], mark?: string): Promise<string | undefined>;
  /** What must be known just before an account is made. */
  lookUp(login: string, mark?: string): Promise<LoginSearch>;
}

/** `seen` gathers the logins that were found taken. `firstFree` does not ask for them again. */
export function createLogins(directory: Directory, mapping: Mapping, config: LdapConfig, seen?: Set<string>): Logins {
  const { root } = basesOf(config);
  const { requestAttribute = 'description' } = config;
  const loginAttribute = mapping.attributeOf('uid');
  let justFound: (LoginSearch & { mark?: string }) | undefined;

  /** Each attribute that would hold this login, with its value. */
  function formsOf(login: string): [attribute: string, value: string][] {
    return [[loginAttribute, login], ...Object.entries(flavourOf(config).otherLogins(login, root))];
  }

  async function search(logins: string[], mark?: string): Promise<LoginSearch> {
    // One search for both: in two, another try of this request could make its entry in between.
    // It covers the whole directory, since a login that was moved to another branch is still someone's.
    const entries = await searchAll(directory, {
      base: root,
      filter: filters.or([
        ...logins.flatMap(formsOf).map(([attribute, value]) => filters.eq(attribute, value)),
        filters.eq(requestAttribute, mark ?? ''),
      ]),
      attributes: [loginAttribute, ...otherLoginAttributes(config), requestAttribute],
    });
    const isHeld = ([attribute, value]: [string, string]): boolean =>
      entries.some(({ attributes }) => textValues(attributes[attribute]).map(foldText).includes(foldText(value)));
    const taken = logins.filter((login) => formsOf(login).some(isHeld));
    for (const login of taken) seen?.add(foldText(login));
    return {
      made: entries.find(({ attributes }) => mark && attributes[requestAttribute]?.includes(mark)),
      free: logins.find((login) => !taken.includes(login)),
    };
  }

  return {
    async firstFree(logins, mark) {
      const unseen = logins.filter((login) => !seen?.has(foldText(login)));
      // Most people get their first choice, and each login in a search costs the server a look at its index.
      const waves = unseen[0] === logins[0] ? [unseen.slice(0, 1), unseen.slice(1)] : [unseen];
      for (const wave of waves.filter(({ length }) => length > 0)) {
        const found = await search(wave, mark);
        // Hooks build on the login, so a second try must be given the one that its account has.
        const free = textValues(found.made?.attributes[loginAttribute])[0] ?? found.free;
        if (free === undefined) continue;
        // Kept for this turn of the event loop: a `lookUp` that follows at once can reuse it instead of
        // searching again.
        justFound = { ...found, free, mark };
        setImmediate(() => (justFound = undefined));
        return free;
      }
      return undefined;
    },

    async lookUp(login, mark) {
      const found = justFound;
      justFound = undefined;
      return found?.free === login && found.mark === mark ? found : search([login], mark);
    },
  };
}
