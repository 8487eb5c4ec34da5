// `comptex check --services` on a Samba domain controller. Each verdict on a right is held against the real write.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { actions } from '../../../backend/all-actions.ts';
import { dump, expectOfDirectory, names, running, withPassword } from '../../../backend/check/testing/directory.ts';
import { sidText } from '../../../backend/directory/flavours/active-directory-values.ts';
import { openLdapDirectory } from '../../../backend/directory/ldap/ldap.ts';
import { domain } from '../../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../../backend/testing/samba.ts';

const [people, closed, partly] = ['people', 'closed', 'partly'].map((ou) => `ou=${ou},${domain}`);
const user = (name, branch) =>
  `dn: cn=${name},${branch}\nobjectClass: user\nsAMAccountName: ${name}\nuserPassword: first-password`;
const counter = `cn=next,${people}`;
const samba = await startSamba({
  ldif: [
    ...[closed, partly].map((dn) => `dn: ${dn}\nobjectClass: organizationalUnit`),
    ...[user('ada', people), user('bob', closed), user('cora', partly)],
    `dn: cn=staff,ou=groups,${domain}\nobjectClass: group`,
    `dn: cn=board,${closed}\nobjectClass: group`,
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

test('rights that are delegated one by one', async () => {
  const query = { base: samba.config.dn, scope: 'base', filter: '(objectClass=*)', attributes: ['objectSid'] };
  const sid = sidText(Buffer.from((await directory.search(query)).entries[0].attributes.objectSid[0]));
  const allow = (ace) =>
    execFileSync('samba-tool', ['dsacl', 'set', '-s', samba.conf, `--objectdn=${partly}`, `--sddl=(${ace};${sid})`], {
      stdio: 'pipe',
    });
  const [userClass, resetPassword] = ['bf967aba-0de6-11d0-a285-00aa003049e2', '00299570-246d-11d0-a768-00aa006e0529'];
  const cora = `cn=cora,${partly}`;
  const noDelete = /^warning .*may not delete accounts/;

  // The right to write every attribute, `unicodePwd` among them, is not the right to reset a password.
  allow(`OA;CI;CC;${userClass};`);
  allow(`OA;CIIO;RPWP;;${userClass}`);
  await expectOfDirectory(under(partly), making, /^error .*may not set passwords.*reset the passwords/, noDelete);
  await assert.rejects(directory.setPassword(cora, 'second-password'), { resultCode: 50 });
  await directory.modify(cora, { sn: ['Example'] });

  allow(`OA;CIIO;CR;${resetPassword};${userClass}`);
  await expectOfDirectory(under(partly), making, noDelete);
  await directory.setPassword(cora, 'second-password');
  await assert.rejects(directory.remove(cora), { resultCode: 50 });

  allow(`OA;CI;DC;${userClass};`);
  await expectOfDirectory(under(partly), making);
  await directory.remove(cora);
});
