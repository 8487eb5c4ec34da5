import assert from 'node:assert/strict';
import { test } from 'node:test';
import { guest, mapping } from '../../features/accounts/testing/site.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { dump, tryDirectory } from '../testing/directory.ts';

const accounts = { filter: '(employeeType=guest)', delete_after_days: 90 };
const readOnly = (what) => `access to dn.subtree="ou=people,dc=example,dc=org" attrs=${what} by users read`;

for (const [name, options, expected] of [
  ['that fits', {}, /^$/],
  ['with no default policy', { without: 'default policy' }, /^warning accounts: .*may still bind/],
  ['with no guest yet', { ldif: '' }, /^note accounts\.filter: No account matches it yet/],
  ['that keeps the lock from us', { access: readOnly('pwdEndTime') }, /^error accounts: .*write pwdEndTime/],
  ['that lets us delete nothing', { access: readOnly('children') }, /^error accounts\.delete_after_days: .*delete/],
]) {
  test(`with \`accounts\`, a server ${name}`, async (t) => {
    const slapd = await startSlapd({ ldif: guest('paul', '2020-01-01'), ...options });
    t.after(slapd.close);
    const before = await dump(slapd.config);
    const [{ findings }] = await tryDirectory({ ...slapd.config, ...mapping }, {}, { accounts });
    assert.match(findings.map(({ severity, path, message }) => `${severity} ${path}: ${message}`).join('\n'), expected);
    assert.deepEqual(await dump(slapd.config), before);
  });
}
