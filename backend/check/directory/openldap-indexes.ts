// slapd keeps its indexes in cn=config, which a service account rarely reads. But it looks at the cookie of a paged
// search only when it has entries to examine. So with a wrong cookie, a search for a value that nobody has succeeds
// if an index answers it, and is refused at once if the server would have to read every entry.
import { BerWriter } from 'ldapts';
import { resultCodes } from '../../directory/directory.ts';
import { everything, filters } from '../../directory/filters.ts';
import type { Probes } from './probes.ts';
import { answerTo, CriticalControl, type Server, success, unusedName } from './server.ts';

const undefinedAttributeType = 17;
/** Without it, slapd also looks for referrals, through the index of `objectClass`. */
const manageDsaIt = new CriticalControl('2.16.840.1.113730.3.4.2');

function wrongCookie(): CriticalControl {
  const value = new BerWriter();
  value.startSequence();
  value.writeInt(1);
  value.writeString('?');
  value.endSequence();
  return new CriticalControl('1.2.840.113556.1.4.319', value.buffer);
}

/** One that fits the attribute's syntax, which a compare tells. Undefined for an attribute without an equality rule. */
export async function unusedValue({ connections, people }: Server, attribute: string): Promise<string | undefined> {
  const { invalidSyntax, inappropriateMatching } = resultCodes;
  // A text, an integer, a time, a DN and a class.
  for (const value of [unusedName(), '1801020304', '18010203040506Z', `cn=${unusedName()}`, 'referral'].slice(
    /^objectClass$/i.test(attribute) ? -1 : 0,
  )) {
    const { resultCode } = await answerTo(connections, (client) => client.compare(people.base.root, attribute, value));
    if (resultCode === inappropriateMatching || resultCode === undefinedAttributeType) return undefined;
    if (resultCode !== invalidSyntax) return value;
  }
  return undefined;
}

export function indexProbe(server: Server): Probes['isIndexed'] {
  async function hasCandidates(filter: string): Promise<boolean | undefined> {
    const { resultCode } = await answerTo(server.connections, (client) =>
      client.search(server.people.base.root, { filter, attributes: ['1.1'] }, [wrongCookie(), manageDsaIt]),
    );
    return resultCode === success ? false : resultCode === resultCodes.protocolError || undefined;
  }

  return async (attribute) => {
    // Two searches whose answers are known show whether this server behaves so.
    const tells = (await hasCandidates(everything)) && (await hasCandidates('(comptexCheck=1)')) === false;
    if (!tells) return { unknown: 'the server does not show its indexes' };
    const value = await unusedValue(server, attribute);
    const readsAll = value === undefined ? undefined : await hasCandidates(filters.eq(attribute, value));
    return readsAll === undefined ? { unknown: 'the server takes no search for a value of it' } : !readsAll;
  };
}
