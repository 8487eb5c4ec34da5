// `comptex check --services` on a Samba domain controller. Each verdict on a right is held against the real write.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { acl } from '../../../backend/acl/index.ts';
import { actions } from '../../../backend/all-actions.ts';
import {
  dump,
  expectOfDirectory,
  names,
  running,
  tryDirectory,
  withPassword,
} from '../../../backend/check/testing/directory.ts';
import { sidText } from '../../../backend/directory/flavours/active-directory-values.ts';
import { openLdapDirectory } from '../../../backend/directory/ldap/ldap.ts';
import { passwordSteps } from '../../../backend/features/proofs/steps.ts';
import { domain } from '../../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../../backend/testing/samba.ts';

const [people, closed, partly, empty] = ['people', 'closed', 'partly', 'empty'].map((ou) => `ou=${ou},${domain}`);
const user = (name, branch) =>
  `dn: cn=${name},${branch}\nobjectClass: user\nsAMAccountName: ${name}\nuserPassword: first-password`;
const counter = `cn=next,${people}`;
const guests = `cn=guests,ou=groups,${domain}`;
const samba = await startSamba({
  ldif: [
    ...[closed, partly, empty].map((dn) => `dn: ${dn}\nobjectClass: organizationalUnit`),
    ...[user('ada', people), user('bob', closed), user('cora', partly)],
    `dn: cn=staff,ou=groups,${domain}\nobjectClass: group`,
    `dn: cn=board,${closed}\nobjectClass: group\nmember: cn=bob,${closed}`,
    `dn: ${guests}\nobjectClass: group\nmember: cn=ada,${people}`,
    `dn: ${counter}\nobjectClass: group\ngidNumber: 10000`,
  ].join('\n\n'),
});
const directory = openLdapDirectory(samba.config);
after(() => directory.close().then(samba.close));

const { createCompte, modifyAccount, setPassword, addToGroups, allocateNumber } = actions;
const under = (base_people) => ({ ...samba.config, base_people });
const making = { make: running([createCompte], withPassword) };

test('a domain that fits has no finding, and is left as it was', async () => {
  // The domain notes an account's first bind, whoever makes it.
  await directory.ping();
  const before = await dump(samba.asAdministrator);
  const number = allocateNumber('uidNumber', { counter: { dn: counter, attribute: 'gidNumber' } });
  await expectOfDirectory(
    { ...under(people), attributes: { uidNumber: {} } },
    {
      make: running(
        [number, actions.createCompteSafe, addToGroups('staff')],
        { ...withPassword, endDate: {} },
        { next: 'edit' },
      ),
      edit: running([modifyAccount, setPassword], { ...withPassword, accountDisabled: {}, title: {} }),
    },
  );
  assert.deepEqual(await dump(samba.asAdministrator), before);
});

test('without its kind', async () => {
  const { kind, ...config } = samba.config;
  await expectOfDirectory(config, making, /^error directory-kind ldap.kind: .*Set ldap.kind: 'active-directory'/);
});

test('its schema and its indexes', async () => {
  await expectOfDirectory(
    { ...under(people), requestAttribute: 'description', attributes: { office: 'romNumber', dNSHostName: {} } },
    {
      make: running([allocateNumber('employeeNumber', { min: 1 }), createCompte], {
        ...names,
        description: {},
        office: {},
        dNSHostName: {},
      }),
    },
    /^error directory-schema ldap.attributes.office: .*name: 'roomNumber'/,
    /^error directory-schema .*writes dNSHostName, which the classes user do not allow/,
    /^note directory-right .*Cannot tell whether the account may write dNSHostName/,
    /^note directory-index .*description has no index.*searchFlags/,
    /^note directory-index .*employeeNumber has no index/,
  );
});

test('a branch that is not delegated', async () => {
  await expectOfDirectory(under(closed), {});
  await expectOfDirectory(
    under(closed),
    { make: running([createCompte, addToGroups('board')], withPassword) },
    /^error directory-right .*may not add accounts under ou=closed.*Delegate to cn=comptex.*create user objects/,
    /^error .*may not set passwords/,
    /^error .*may not write member of CN=board/,
    /^warning .*may not write sn, givenName, mail, displayName, msDS-cloudExtensionAttribute20/,
    /^warning .*may not delete accounts/,
  );
});

const query = { base: samba.config.dn, scope: 'base', filter: '(objectClass=*)', attributes: ['objectSid'] };
const [userClass, resetPassword] = ['bf967aba-0de6-11d0-a285-00aa003049e2', '00299570-246d-11d0-a768-00aa006e0529'];

async function allow(dn, ace) {
  const sid = sidText(Buffer.from((await directory.search(query)).entries[0].attributes.objectSid[0]));
  execFileSync('samba-tool', ['dsacl', 'set', '-s', samba.conf, `--objectdn=${dn}`, `--sddl=(${ace};${sid})`], {
    stdio: 'pipe',
  });
}

const byLink = (options) => {
  const { 'change-password': _, ...steps } = passwordSteps(options);
  return steps;
};
const keptOut = (ou) =>
  new RegExp(
    `^note .*may not set passwords under OU=${ou},.*concerns "activate", "reset-password"\\. Keep these accounts out.*Only if`,
    'i',
  );

test('password steps that reach more than is delegated', async () => {
  const [{ findings }] = await tryDirectory(samba.config, byLink());
  const lines = findings.map(({ severity, message, suggestion }) => `${severity} ${message} ${suggestion}`).sort();
  assert.equal(lines.length, 2, lines.join('\n'));
  assert.match(lines[0], keptOut('closed'));
  assert.match(lines[1], keptOut('partly'));

  const forNobody = byLink({ search_filter: '(sn=Nobody)' });
  await expectOfDirectory(samba.config, forNobody, /^note .*Cannot tell.*none yet/);

  const search_filter = `(memberOf=${guests})`;
  await expectOfDirectory(samba.config, byLink({ search_filter }));
  const { entries } = await directory.search({ base: domain, filter: search_filter, attributes: [] });
  assert.deepEqual(
    entries.map(({ dn }) => dn.toLowerCase()),
    [`cn=ada,${people}`],
  );
});

test('a branch that has no account yet', async () => {
  const inEmpty = (hooks, attrs) => running(hooks, attrs, { account: { branch: empty } });
  const steps = { make: inEmpty([createCompte], names), ...byLink({ search_filter: '(sAMAccountName=bob)' }) };
  const noneYet = /^note .*steps.make.*Cannot tell whether the account may change accounts under ou=empty/;
  await allow(empty, `OA;CI;CC;${userClass};`);
  // For another class, so no user inherits it.
  await allow(empty, `OA;CIIO;CR;${resetPassword};bf967a86-0de6-11d0-a285-00aa003049e2`);
  await expectOfDirectory(
    samba.config,
    steps,
    /^error .*steps.activate.*may not set passwords under ou=empty.*"reset-password"\. Delegate/,
    noneYet,
    keptOut('closed'),
  );
  const inOneStep = { make: inEmpty([createCompte, setPassword], withPassword) };
  await expectOfDirectory(samba.config, inOneStep, /^error .*may not set passwords under ou=empty/, noneYet);

  await allow(empty, `OA;CIIO;CR;${resetPassword};${userClass}`);
  await expectOfDirectory(samba.config, steps, noneYet, keptOut('closed'));
  await directory.add(`cn=dan,${empty}`, { objectClass: ['user'], sAMAccountName: ['dan'] });
  await directory.setPassword(`cn=dan,${empty}`, 'second-password');
});

test('moderators outside base_people', async () => {
  const steps = { ask: { initialStep: true, acls: [acl.ldapGroup('board')] } };
  await expectOfDirectory(samba.config, steps);
  await expectOfDirectory(under(people), steps, /^warning directory-entry .*"board" has members, but none is a person/);
});

test('the primary group needs no right', () =>
  expectOfDirectory(under(people), { make: running([createCompte, addToGroups('Domain Users')]) }));

test('rights that are delegated one by one', async () => {
  const cora = `cn=cora,${partly}`;
  const noDelete = /^warning .*may not delete accounts/;

  // The right to write every attribute, `unicodePwd` among them, is not the right to reset a password.
  await allow(partly, `OA;CI;CC;${userClass};`);
  await allow(partly, `OA;CIIO;RPWP;;${userClass}`);
  await expectOfDirectory(under(partly), making, /^error .*may not set passwords.*reset the passwords/, noDelete);
  await assert.rejects(directory.setPassword(cora, 'second-password'), { resultCode: 50 });
  await directory.modify(cora, { sn: ['Example'] });

  await allow(partly, `OA;CIIO;CR;${resetPassword};${userClass}`);
  await expectOfDirectory(under(partly), making, noDelete);
  await directory.setPassword(cora, 'second-password');
  await assert.rejects(directory.remove(cora), { resultCode: 50 });

  await allow(partly, `OA;CI;DC;${userClass};`);
  await expectOfDirectory(under(partly), making);
  await directory.remove(cora);
});
