// The examples of provisioning.md, on slapd.
import assert from 'node:assert/strict';
import { branch, dnOf, group, peopleBase, record } from '../../backend/directory/testing/sites.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { example } from './examples.ts';
import { accountOf, serve, withAccountStep } from './site.ts';
import { ldif } from './surroundings.ts';

const counter = record('cn=next-number,dc=example,dc=org', {
  objectClass: ['applicationProcess', 'extensibleObject'],
  cn: 'next-number',
  employeeNumber: '500',
});

async function serveOnSlapd(t, code, ...attrNames) {
  const groups = ['wifi', 'lab-optics'].map((cn) => group(cn, [dnOf('max')]));
  const slapd = await startSlapd({
    ldif: [counter, branch('visitors', peopleBase), ...groups, ldif].join(''),
    memberOf: true,
  });
  t.after(slapd.close);
  return serve(t, code, (config) =>
    withAccountStep({ ...config, ldap: { ...config.ldap, ...slapd.config } }, ...attrNames),
  );
}

example('provisioning.md#groups-numbers-and-branches ts', 'the account has its number and groups', async (t, code) => {
  const site = await serveOnSlapd(t, code, 'uidNumber', 'homeDirectory');
  const { login } = await site.submit('new/researcher', { lab: 'optics' });
  assert.deepEqual(await accountOf(site, login), { uidNumber: '20000', homeDirectory: '/home/ext-asample' });
});

example('provisioning.md#numbers ts', "the number is the counter's", async (t, code) => {
  const site = await serveOnSlapd(t, code, 'employeeNumber');
  assert.deepEqual(await accountOf(site, (await site.submit('new/example')).login), { employeeNumber: '500' });
});

example('provisioning.md#single-values-in-your-own-hooks ts', 'the value is added', async (t, code) => {
  const site = await serve(t, code, (config) => withAccountStep(config, 'carLicense', 'title'));
  await site.submit('new/example');
  assert.deepEqual(await accountOf(site, 'jdoe'), { carLicense: 'AB-123-CD', title: 'Driver' });
});
