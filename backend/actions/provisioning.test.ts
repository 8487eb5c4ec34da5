import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { startApp } from '../testing/app.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { startSlapd } from '../testing/slapd.ts';
import { provisioningContract } from './testing/provisioning-contract.ts';

provisioningContract('embedded', (ldif) => ({ config: { seed: join(temporaryFolder({ ldif }), 'ldif') } }));
provisioningContract('slapd', (ldif) => startSlapd({ ldif }));

test('wrong arguments stop the start', async () => {
  for (const names of [undefined, '', [], ['wifi', undefined], 5]) {
    assert.throws(() => actions.addToGroups(names), /addToGroups expects a group's name/);
  }
  assert.throws(() => actions.allocateNumber('uidNumber'), /expected `min`, or a `counter`/);
  assert.throws(() => actions.allocateNumber('uidNumber', { min: 9, max: 1 }), /`min` to be at most `max`/);
  assert.throws(() => actions.allocateNumber('uidNumber', { min: 1, conter: 'cn=a' }), /conter/);

  const start = (step) => startApp({ steps: { guest: { initialStep: true, ...step } } });
  await assert.rejects(
    start({ action_post: actions.chain([actions.allocateNumber('uidNumber', { min: 1 })]) }),
    /steps\.guest\.action_post: .*Add `uidNumber: \{\}` to ldap\.attributes/,
  );
  await assert.rejects(
    start({ account: { branch: 'ou=guests,dc=example,dc=org' } }),
    /steps\.guest\.account\.branch: expected a DN under ou=people,dc=example,dc=org/,
  );
});
