// Each probe is a write that slapd must refuse, and refuses only once its access rules have let it pass.
// The No-Op control is a second guard, and never the only one. When slapd 2.5 undoes a write that would have stored the
// database's first value of some attribute, it keeps a wrong table of attributes, and spoils the entries that it writes next.
import { randomBytes } from 'node:crypto';
import { BerWriter, type Client, NotFilter, PresenceFilter } from 'ldapts';
import { type DirectoryError, resultCodes } from '../../directory/directory.ts';
import { childDn, parseDn } from '../../directory/dn.ts';
import { change } from '../../directory/ldap/changes.ts';
import { type Connections, createConnections } from '../../directory/ldap/connection.ts';
import { adviceOn } from '../../directory/ldap/denials.ts';
import { sendPasswordModify } from '../../directory/ldap/password-modify.ts';
import { readTexts } from '../../directory/read-entry.ts';
import { attributeOf } from './needs.ts';
import { indexProbe, unusedValue } from './openldap-indexes.ts';
import type { Probes, Verdict } from './probes.ts';
import type { SchemaRules } from './schema-rules.ts';
import { answerTo, CriticalControl, type Server, unusedName } from './server.ts';

const noOp = new CriticalControl('1.3.6.1.4.1.4203.666.5.2');
/** LDAP_X_NO_OPERATION: it would have succeeded. */
const undone = 0x410e;
const [otherError, assertionFailed] = [80, 122];
/** Far more than the 511 bytes that slapd's database has for an entry's name, and less than a DN may have. */
const tooLongName = 4000;

/** RFC 4528: the write is made only if the entry matches a filter, here one that none does. */
function falseAssertion(): CriticalControl {
  const value = new BerWriter();
  new NotFilter({ filter: new PresenceFilter({ attribute: 'objectClass' }) }).write(value);
  return new CriticalControl('1.3.6.1.1.12', value.buffer);
}

const reasonOf = ({ resultCode, message }: DirectoryError): string => `${message.trim()} (${resultCode})`;

export function openLdapProbes(server: Server, schema: SchemaRules): Probes {
  const { connections, config, people } = server;
  /** A modify with no change, which would do no harm on a server that ignored the controls. */
  const touch = (dn: string, on: Connections = connections): Promise<DirectoryError> =>
    answerTo(on, (client) => client.modify(dn, [], [noOp, falseAssertion()]));

  /** `send` goes out only once the server has shown, for this same entry, that it knows both controls. */
  async function rehearse(dn: string, send: (client: Client) => Promise<void>, ...passed: number[]): Promise<Verdict> {
    if ((await touch(dn)).resultCode !== assertionFailed)
      return { unknown: 'the server does not take the No-Op and assertion controls' };
    const answer = await answerTo(connections, send);
    if (answer.resultCode === resultCodes.insufficientAccess) return false;
    return [undone, ...passed].includes(answer.resultCode) || { unknown: `a trial is answered ${reasonOf(answer)}` };
  }

  // It fits any syntax, and cannot succeed: there is nothing left to delete. The access rules come first.
  const mayModify = (dn: string, attribute: string): Promise<Verdict> =>
    rehearse(
      dn,
      (client) => client.modify(dn, [change('replace', attribute), change('delete', attribute)], noOp),
      resultCodes.noSuchValue,
    );

  async function hasWritableServer(dn: string): Promise<boolean> {
    const all = createConnections({ ...config, uri: config.uri! });
    const answer = await touch(dn, all)
      .catch(() => undefined)
      .finally(all.close);
    return answer?.resultCode === assertionFailed;
  }

  function ruleFor(dn: string, what: string, level: string): string {
    const rule = `to dn.subtree="${dn}"${what} by dn.exact="${config.dn}" ${level} by * break`;
    return `Add this rule before the server's own, as docs/openldap.md shows:\nolcAccess: {0}${rule}`;
  }

  return {
    mayModify,
    maySetPassword: (dn) => mayModify(dn, 'userPassword'),
    // The right on the branch's children is checked before the assertion.
    mayDelete: (dn) => rehearse(dn, (client) => client.del(dn, [noOp, falseAssertion()]), assertionFailed),
    isIndexed: indexProbe(server),

    async obstacleToWrites(dn) {
      const answer = await touch(dn);
      const advice = answer.resultCode !== resultCodes.insufficientAccess && adviceOn('modify', answer);
      if (!advice) return undefined;
      const isReferral = answer.resultCode === resultCodes.referral;
      const isBypassed = isReferral && [config.uri].flat().length > 1 && (await hasWritableServer(dn));
      return { reason: isReferral ? 'a referral' : reasonOf(answer), advice, isBypassed };
    },

    async obstacleToPasswords(branch) {
      // The operation takes no No-Op control, so it is for an entry that does not exist.
      const dn = childDn(attributeOf(server, 'uid'), unusedName(), branch);
      const password = randomBytes(24).toString('base64');
      const answer = await answerTo(connections, (client) => sendPasswordModify(client, { dn, password }));
      const advice = answer.resultCode !== resultCodes.insufficientAccess && adviceOn('set the password of', answer);
      return advice ? { reason: reasonOf(answer), advice } : undefined;
    },

    async obstacleToReset(dn) {
      if ((await touch(dn)).resultCode !== assertionFailed) return undefined;
      // The policy answers before the assertion fails.
      const reset = change('replace', 'userPassword', [randomBytes(24).toString('base64')]);
      const answer = await answerTo(connections, (client) => client.modify(dn, reset, [noOp, falseAssertion()]));
      if (!/old password/i.test(answer.message)) return undefined;
      const advice = ruleFor(people.base.people, ' attrs=userPassword', 'manage');
      return { reason: 'its policy has pwdSafeModify', advice };
    },

    async mayAdd({ branch }, sample) {
      // The schema is checked first, so the entry must be valid. It has only attributes that another one has already.
      const model = (schema.isKnown && sample) || branch;
      const objectClass = await readTexts(people.directory, model, 'objectClass');
      const [naming, name] = [parseDn(model)![0]![0]!.attribute, unusedName().padEnd(tooLongName, 'x')];
      const entry: Record<string, string[]> = { objectClass, [naming]: [name] };
      const given = Object.keys(entry).map(schema.attribute);
      for (const { names } of schema.required(objectClass).filter((one) => !given.includes(one))) {
        entry[names[0]!] = [(await unusedValue(server, names[0]!)) ?? unusedName()];
      }
      let refusal = '';
      const send = (client: Client): Promise<void> =>
        client.add(childDn(naming, name, branch), entry, noOp).catch((error: Error) => {
          refusal = error.message;
          throw error;
        });
      const verdict = await rehearse(branch, send, otherError);
      // A rule may let accounts in, and no other kind of entry.
      const isDoubtful = verdict === false && model === branch && !refusal.includes('parent');
      return isDoubtful ? { unknown: 'there is none yet to take as a model' } : verdict;
    },

    async mayChangeValues({ dn, attribute, operations }) {
      const value = (await unusedValue(server, attribute)) ?? childDn('cn', unusedName(), people.base.root);
      // Each operation twice, so that this cannot succeed either.
      const changes = operations.flatMap((one) => [change(one, attribute, [value]), change(one, attribute, [value])]);
      return rehearse(
        dn,
        (client) => client.modify(dn, changes, noOp),
        resultCodes.valueExists,
        resultCodes.noSuchValue,
      );
    },

    grant(right, dn, attributes) {
      const what = right === 'password' ? ' attrs=userPassword' : attributes ? ` attrs=${attributes.join()}` : '';
      return ruleFor(dn, what, right === 'password' ? '=wx' : 'write');
    },

    index: (attributes) => `Add this to the database, as docs/openldap.md shows:\nolcDbIndex: ${attributes.join()} eq`,
  };
}
