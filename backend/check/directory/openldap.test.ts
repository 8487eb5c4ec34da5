import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { actions } from '../../all-actions.ts';
import { converters } from '../../directory/converters.ts';
import { openLdapDirectory } from '../../directory/ldap/ldap.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { dump, expectOfDirectory, names, running, tryDirectory, withPassword } from '../testing/directory.ts';

const base = 'dc=example,dc=org';
const [people, counter] = [`ou=people,${base}`, `cn=next,ou=services,${base}`];
const service = `dn.exact="cn=comptex,ou=services,${base}"`;
const person = (uid, branch = people) =>
  `dn: uid=${uid},${branch}\nobjectClass: inetOrgPerson\nuid: ${uid}\ncn: A\nsn: A\n`;
const crowd = (count) => Array.from({ length: count }, (_, at) => person(`u${at}`)).join('\n');
const ldif = `${person('ada')}userPassword: ada-password\npwdFailureTime: 20260101000000Z

dn: ou=guests,${people}\nobjectClass: organizationalUnit\nou: guests

dn: cn=staff,ou=groups,${base}\nobjectClass: groupOfNames\ncn: staff\nmember: uid=ada,${people}

dn: cn=unix,ou=groups,${base}\nobjectClass: posixGroup\ncn: unix\ngidNumber: 100

dn: cn=unique,ou=groups,${base}\nobjectClass: groupOfUniqueNames\ncn: unique\nuniqueMember: uid=ada,${people}

dn: ${counter}\nobjectClass: device\nobjectClass: extensibleObject\ncn: next\nuidNumber: 10000\n`;
const indexes = 'index objectClass,uid,description,uidNumber eq';
const posix = {
  objectClasses: ['inetOrgPerson', 'posixAccount'],
  attributes: { uidNumber: {}, gidNumber: {}, homeDirectory: {} },
};
const { createCompte, modifyAccount, setPassword, addAttrs, addToGroups, removeFromGroups, allocateNumber } = actions;
const unixValues = [allocateNumber('uidNumber', { counter }), addAttrs({ gidNumber: 100, homeDirectory: '/home' })];
const everyWrite = {
  make: running([...unixValues, createCompte, addToGroups(['staff', 'unix', 'unique'])], withPassword),
  edit: running([modifyAccount, removeFromGroups('staff')], { title: {}, mail: { readOnly: true } }),
};
const making = { make: running([createCompte], withPassword) };

async function start(t, options = {}) {
  const server = await startSlapd({ ldif, indexes, ...options });
  t.after(server.close);
  return server.config;
}

const usual = await start(
  { after },
  {
    memberOf: true,
    policy: ['pwdLockout: TRUE', 'pwdMaxFailure: 3', 'pwdMinAge: 3600'],
    globalSettings: 'moduleload syncprov\nmoduleload refint',
    settings: 'overlay syncprov\noverlay refint\nrefint_attributes member uniqueMember',
  },
);

test('a server that fits has no finding, and is left as it was', async () => {
  const before = await dump(usual);
  for (const name of ['contextCSN', 'pwdFailureTime', 'userPassword', 'memberOf'])
    assert.ok(
      before.some((entry) => entry[name]),
      name,
    );
  await expectOfDirectory({ ...usual, ...posix }, everyWrite);
  assert.deepEqual(await dump(usual), before);
});

test('the server still stores attributes that it has never had', async (t) => {
  for (const entries of [ldif, '']) {
    const config = await start(t, { ldif: entries });
    const steps = { make: running([unixValues[1], createCompte], { ...withPassword, uidNumber: {} }) };
    const [{ findings }] = await tryDirectory({ ...config, ...posix }, steps);
    assert.deepEqual(
      findings.map(({ message }) => /change accounts.*none yet/.test(message)),
      entries ? [] : [true],
    );

    const directory = openLdapDirectory(config);
    t.after(directory.close);
    const names = ['mobile', 'title', 'uid', 'sn', 'cn', 'uidNumber', 'gidNumber', 'homeDirectory', 'description'];
    const attributes = Object.fromEntries(names.map((name, at) => [name, [String(at + 1)]]));
    await directory.add(`uid=3,${people}`, { objectClass: posix.objectClasses, ...attributes });
    const query = { base: people, filter: '(uid=3)', attributes: names };
    assert.deepEqual((await directory.search(query)).entries[0].attributes, attributes);
  }
});

test('a rule that lets only accounts in', async (t) => {
  const access = `access to dn.children="${people}" filter=(!(objectClass=inetOrgPerson)) attrs=entry by users read`;
  const steps = { make: running([createCompte]) };
  const config = await start(t, { access });
  await expectOfDirectory(config, steps);
  await expectOfDirectory(
    await start(t, { access, ldif: '' }),
    steps,
    /^note .*Cannot tell.*may add/,
    /^note .*Cannot tell.*may change/,
  );
  const closed = await start(t, { access: `access to dn.children="${people}" attrs=entry by users read` });
  await expectOfDirectory(closed, steps, /^error .*may not add/);
});

test('a server that is not Active Directory', async (t) => {
  // That kind asks for TLS, which this server lacks: the config is not parsed.
  const { examineServer } = await import('./examine.ts');
  const config = { ...(await start(t)), kind: 'active-directory' };
  const findings = await examineServer(config, config.uri[0], { nodes: [], edges: [] });
  assert.deepEqual(
    findings.map(({ rule, suggestion }) => [rule, suggestion]),
    [['directory-kind', 'Remove ldap.kind, or correct ldap.uri.']],
  );
});

test('attributes that the schema lacks, or names otherwise', async () => {
  const attributes = {
    office: 'romNumber',
    card: { name: 'campusCard' },
    idle: 'idleThing',
    fax: 'fax',
    title: { fallback: ['titel'] },
  };
  await expectOfDirectory(
    { ...usual, attributes, requestAttribute: 'descripton' },
    { make: running([createCompte], { ...names, office: {}, card: {}, fax: {} }) },
    /^error directory-schema ldap.attributes.office: .*no attribute "romNumber".*Write office: 'roomNumber'/,
    /^error directory-schema ldap.attributes.card: .*"campusCard". Load the schema/,
    /^error directory-schema ldap.requestAttribute: .*requestAttribute: 'description'/,
    /^warning directory-schema ldap.attributes.title.fallback: .*fallback: \['title'\]/,
    /^note directory-schema ldap.attributes.idle:/,
  );
});

test('classes that the schema lacks, or that do not go together', async () => {
  await expectOfDirectory(
    { ...usual, objectClasses: ['inetOrgPersn'] },
    making,
    /^error directory-schema ldap.objectClasses: .*Did you mean "inetOrgPerson"/,
  );
  for (const [objectClasses, count] of [
    [['inetOrgPerson', 'account'], 'several'],
    [['posixAccount'], 'none'],
  ]) {
    await expectOfDirectory(
      usual,
      { make: running([createCompte], names, { account: { objectClasses } }) },
      new RegExp(`^error directory-schema steps.make.account.objectClasses: .*structural.*${count}`),
    );
  }
});

test('attributes that the classes do not allow, or that only the server writes', async () => {
  const attributes = { shadowExpire: {}, pwdEndTime: {}, entryUUID: {} };
  await expectOfDirectory(
    { ...usual, attributes },
    { make: running([createCompte], { ...names, ...attributes }) },
    /^error directory-schema steps.make.action_post: .*writes shadowExpire.*Add 'shadowAccount' to ldap.objectClasses/,
    /^error .*Only the server writes entryUUID.*readOnly/,
  );
  const editing = (shadowExpire) => ({ edit: running([modifyAccount], { ...names, shadowExpire }) });
  await expectOfDirectory({ ...usual, attributes }, editing({}), /^warning .*writes shadowExpire/);
  await expectOfDirectory({ ...usual, attributes }, editing({ readOnly: true }));
  await expectOfDirectory(
    { ...usual, requestAttribute: 'displayName' },
    making,
    /^error directory-schema ldap.requestAttribute: displayName takes one value/,
    /^note directory-index .*displayName has no index/,
  );
});

test('required attributes that a step never gives', async () => {
  const giving = (hook) => ({ make: running([unixValues[0], hook, createCompte]) });
  await expectOfDirectory(
    { ...usual, ...posix },
    giving(addAttrs({ gidNumber: 1 })),
    /^error directory-schema .*require homeDirectory, which "make" never gives, so no account/,
  );
  await expectOfDirectory(
    { ...usual, ...posix },
    giving((_req, { v }) => ({ v: { ...v, gidNumber: 1 } })),
    /^warning directory-schema .*require homeDirectory.*unless a function of yours does/,
  );
  await expectOfDirectory(
    { ...usual, ...posix, attributes: { uidNumber: {}, gidNumber: {} } },
    giving(addAttrs({ gidNumber: 1, homeDirectory: '/home' })),
    /^error .*Add homeDirectory: {} to ldap.attributes/,
  );
});

test('a schema that cannot be read is not taken for a good one', async (t) => {
  const config = await start(t, {
    globalSettings: 'access to dn.base="cn=Subschema" by * none\naccess to * by * read',
  });
  await expectOfDirectory(config, making, /^note directory-schema .*Cannot tell.*may not read the schema/);
});

test('memberOf on a server that does not keep it', async (t) => {
  const steps = { ask: { initialStep: true, acls: [acl.ldapGroup('staff')] } };
  await expectOfDirectory(usual, steps);
  await expectOfDirectory(
    { ...(await start(t)), memberOf: true },
    steps,
    /^warning directory-entry .*none has it in memberOf/,
  );
});

test('a missing branch, group or counter', async () => {
  const hooks = [
    allocateNumber('uidNumber', { counter: `cn=none,${base}` }),
    allocateNumber('uidNumber', { counter: `cn=unix,ou=groups,${base}` }),
    unixValues[1],
    createCompte,
    addToGroups('stuff'),
    addToGroups((v) => v.sn),
  ];
  const more = {
    account: { branch: `ou=none,${people}` },
    acls: [acl.ldapGroup(['staff', 'mods'])],
    exclude_groups: 'admins',
  };
  await expectOfDirectory(
    { ...usual, ...posix },
    { make: running(hooks, names, more) },
    /^error directory-entry .*no branch ou=none/,
    /^error directory-entry steps.make.exclude_groups: .*no group "admins"/,
    /^error directory-entry .*no group "stuff".*Make it/,
    /^error directory-entry .*no counter cn=none/,
    /^error directory-entry .*counter cn=unix.* does not have one uidNumber/,
    /^warning directory-entry steps.make.acls: .*no group "mods"/,
    /^note directory-right .*Cannot tell whether the account may write what a function of "make" chooses/,
  );
});

test('an account that only reads fails only a site that writes', async (t) => {
  const config = await start(t, { access: `access to * by ${service} read by * break` });
  await expectOfDirectory(config, { ask: { initialStep: true, attrs: names } });
  await expectOfDirectory(
    { ...config, ...posix },
    everyWrite,
    /^error directory-right steps.make.action_post: .*may not add accounts under ou=people.*olcAccess: \{0\}to dn.subtree="ou=people,dc=example,dc=org" by dn.exact="cn=comptex,[^"]+" write by \* break$/,
    /^error .*may not set passwords under ou=people.*attrs=userPassword/,
    /^error directory-right steps.edit.action_post: .*may not write title under/,
    /^error .*may not write member of cn=staff/,
    /^error .*may not write memberUid of cn=unix/,
    /^error .*may not write uniqueMember of cn=unique/,
    /^error .*may not write uidNumber of cn=next/,
    /^warning .*may not write sn, givenName, .*tried again/,
    /^warning .*may not delete accounts/,
  );
});

test('rights are told apart by operation, attribute and branch', async (t) => {
  const rules = [
    `attrs=title by ${service} read`,
    `dn.subtree="ou=guests,${people}" by ${service} read`,
    `attrs=children,member by ${service} add`,
  ];
  const config = await start(t, { access: rules.map((rule) => `access to ${rule} by * break`).join('\n') });
  await expectOfDirectory(config, making, /^warning .*may not delete accounts/);
  await expectOfDirectory(config, { make: running([createCompte, addToGroups('staff')]) });
  await expectOfDirectory(
    config,
    { edit: everyWrite.edit },
    /^error .*may not write title under/,
    /^error .*member of cn=staff/,
  );
  await expectOfDirectory(
    config,
    { make: running([createCompte], names, { account: { branch: `ou=guests,${people}` } }) },
    /^error .*may not add accounts under ou=guests/,
    /^note .*Cannot tell whether the account may change accounts under ou=guests.*none yet/,
  );

  const marked = { make: { ...making.make, check_ignore: ['directory-right:delete'] } };
  assert.equal((await expectOfDirectory(config, marked)).ignored.length, 1);
});

test('a branch that is kept from the account is only a note', async (t) => {
  const access = `access to dn.subtree="ou=guests,${people}" by ${service} read by * break`;
  const config = await start(t, { access, ldif: `${ldif}\n${person('bob', `ou=guests,${people}`)}` });
  await expectOfDirectory(
    config,
    { edit: running([modifyAccount], { title: {} }) },
    /^note .*may not write title under ou=guests.* Keep these accounts out.*Only if.*olcAccess/,
  );
  const narrowed = { edit: running([modifyAccount], { title: {} }, { search_filter: '(uid=ada)' }) };
  await expectOfDirectory(config, narrowed);
  await expectOfDirectory(
    config,
    { edit: running([modifyAccount], { title: {} }, { exclude_groups: 'staff' }) },
    /^error .*may not write title under ou=guests/,
  );
});

test('a group whose members are all outside base_people', async (t) => {
  const steps = { ask: { initialStep: true, acls: [acl.ldapGroup(['staff', 'unix'])] } };
  for (const config of [usual, await start(t)]) {
    await expectOfDirectory(config, steps);
    await expectOfDirectory(
      { ...config, base_people: `ou=guests,${people}` },
      steps,
      /^warning directory-entry steps.ask.acls: .*"staff" has members, but none is a person under ou=guests/,
    );
  }
});

test('text for an attribute that the schema keeps for DNs', async () => {
  const config = (sponsor) => ({
    ...usual,
    objectClasses: ['inetOrgPerson', 'extensibleObject'],
    attributes: { sponsor },
  });
  const steps = { make: running([createCompte], { ...names, sponsor: {} }) };
  await expectOfDirectory(
    config('roleOccupant'),
    steps,
    /^warning directory-schema steps.make.attrs.sponsor: .*name: 'roleOccupant', converter: converters.person/,
  );
  await expectOfDirectory(config({ name: 'roleOccupant', converter: converters.person }), steps);
});

test('anonymous, a read-only server, a replica, and a refused password operation', async (t) => {
  const { dn, password, ...anonymous } = await start(t, { access: 'access to * by * read' });
  await expectOfDirectory(anonymous, making, /^error directory-right ldap.dn: .*anonymous/);
  await expectOfDirectory(
    await start(t, { settings: 'readonly on' }),
    making,
    /^error directory-right ldap.uri: .*operation restricted.*read-only/,
  );

  const replica = await start(t, { settings: `updatedn "cn=root,${base}"\nupdateref ldap://ldap1.example.org` });
  await expectOfDirectory(replica, {});
  await expectOfDirectory(replica, making, /^error directory-right ldap.uri: .*a referral.*read-only replica/);
  await expectOfDirectory(
    { ...replica, uri: [...replica.uri, ...usual.uri] },
    making,
    /^note .*Writes go to another server/,
  );

  const restricted = await start(t, { settings: 'restrict extended=1.3.6.1.4.1.4203.1.11.1' });
  await expectOfDirectory(restricted, { make: running([createCompte]) });
  await expectOfDirectory(
    restricted,
    { reset: running([setPassword], withPassword) },
    /^error .*refuses the Password Modify.*RFC 3062/,
  );
});

test('a policy that wants the old password', async (t) => {
  const policy = ['pwdSafeModify: TRUE'];
  const config = await start(t, { policy });
  await expectOfDirectory(config, making, /^error directory-right .*pwdSafeModify.*attrs=userPassword .* manage by/);
  await expectOfDirectory(config, { change: running([actions.checkPassword, setPassword], withPassword) });
  const access = `access to attrs=userPassword by ${service} manage by * break`;
  await expectOfDirectory(await start(t, { policy, access }), making);
});

test('missing indexes: a note while the directory is small, a warning once it is large', async (t) => {
  const steps = { make: running([...unixValues, actions.createCompteSafe], { sn: {}, mail: {} }, { next: 'make' }) };
  const expected = (severity) =>
    ['description', 'uidNumber', 'mail'].map(
      (name) =>
        new RegExp(
          `^${severity} directory-index steps.make.action_post: ${name} has no index.*olcDbIndex: ${name} eq$`,
        ),
    );
  const few = { indexes: 'index objectClass,uid,sn eq\nindex mail sub', settings: 'sizelimit unlimited' };
  await expectOfDirectory({ ...(await start(t, few)), ...posix }, steps, ...expected('note'));
  await expectOfDirectory(
    { ...(await start(t, { ...few, ldif: `${ldif}\n${crowd(1000)}` })), ...posix },
    steps,
    ...expected('warning'),
  );
  await expectOfDirectory(
    await start(t, { indexes: '' }),
    {},
    /^note .*objectClass has no index/,
    /^note .*uid has no index, so each sign-in/,
  );
  await expectOfDirectory(
    await start(t, { indexes: 'index objectClass,uid eq', settings: 'limits users size.unchecked=2' }),
    making,
    /^error directory-index .*description has no index, so each new account is refused/,
    /^warning size-limit .*size.unchecked=unlimited/,
  );
});

test('a size limit that the directory has outgrown', async (t) => {
  const large = { ldif: `${ldif}\n${crowd(600)}` };
  await expectOfDirectory(
    await start(t, large),
    {},
    /^note size-limit .*at 500 entries.*split.*olcLimits: .*size.prtotal=unlimited/,
  );
  await expectOfDirectory(
    await start(t, { ...large, settings: 'sizelimit 50' }),
    {},
    /^warning size-limit .*at 50 entries/,
  );
  await expectOfDirectory(
    await start(t, { ...large, access: 'access to attrs=entryUUID by * none' }),
    {},
    /^warning size-limit .*cannot be split/,
  );
  const [lifted] = await tryDirectory(
    await start(t, {
      ...large,
      settings: `limits ${service} size=500 size.prtotal=unlimited size.unchecked=unlimited`,
    }),
  );
  assert.deepEqual(lifted.findings, []);
});
