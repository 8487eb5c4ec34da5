// A login can be free in the directory and still not be fit to give.
import { requestMark } from '../../directory/account.ts';
import { holderOfLogin, recordLogin } from '../../directory/given-logins.ts';
import { RefusedValueError, type People } from '../../directory/people.ts';
import type { SitePeople } from '../../directory/site-people.ts';
import { foldText } from '../../directory/text.ts';
import type { ExpiringRecords } from '../../store/store.ts';
import type { Step } from '../../step.ts';
import { variousOf } from '../../values.ts';
import { createNamedTest } from './named.ts';
import { systemNames } from './system-names.ts';

export interface LoginRules {
  records: ExpiringRecords;
  steps: Record<string, Step>;
  /** The site's own, beside the system names. */
  reservedLogins: string[];
}

/** How long "this login is not reserved" holds: from `genLogin` to the `createCompte` that follows it. */
const freshMs = 1000;

/** The same people, who never offer a reserved login, and who remember each login that they give. */
export function withReservedLogins(sitePeople: SitePeople, { records, steps, reservedLogins }: LoginRules): SitePeople {
  const listed = new Set([...systemNames, ...reservedLogins].map(foldText));
  const isNamed = createNamedTest(steps, sitePeople);

  async function isReserved(login: string, requestId?: string): Promise<boolean> {
    const holder = await holderOfLogin(records, login);
    // A request that is tried again may have made its account, and put it in a group.
    if (holder !== undefined) return requestId === undefined || holder !== requestMark(requestId);
    return listed.has(foldText(login)) || isNamed(login);
  }

  function guarded<Some extends People>(people: Some): Some {
    let cleared = { login: '', until: 0 };
    const overrides: Pick<People, 'firstFreeLogin' | 'create'> = {
      async firstFreeLogin(logins, requestId) {
        for (let left = logins.filter((login) => !listed.has(foldText(login))); ;) {
          const login = await people.firstFreeLogin(left, requestId);
          // One that was not asked for is that of the request's own account.
          if (login === undefined || !left.includes(login)) return login;
          left = left.slice(left.indexOf(login) + 1);
          if (await isReserved(login, requestId)) continue;
          cleared = { login, until: Date.now() + freshMs };
          return login;
        }
      },

      async create(v, requestId, rules) {
        const { generatedLogin, typedLogin } = variousOf(v);
        const login = v.uid;
        // Only generated and typed logins are checked. A hook or a moderator may give a former login back on purpose.
        const unvouched = [generatedLogin, typedLogin].flatMap((one) => (one ? foldText(String(one)) : []));
        if (typeof login === 'string' && unvouched.includes(foldText(login))) {
          const isCleared = cleared.login === login && Date.now() < cleared.until;
          if (!isCleared && (await isReserved(login, requestId))) {
            throw new RefusedValueError('uid', 'taken', `${login} is reserved`);
          }
        }
        const person = await people.create(v, requestId, rules);
        await recordLogin(records, person.id, requestId && requestMark(requestId));
        return person;
      },
    };
    return { ...people, ...overrides };
  }

  const guardedSite = (people: SitePeople): SitePeople => ({
    ...guarded(people),
    fencedBy: (fence) => guarded(people.fencedBy(fence)),
    forImport: () => guardedSite(people.forImport()),
  });
  return guardedSite(sitePeople);
}
