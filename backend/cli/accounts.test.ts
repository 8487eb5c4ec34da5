import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { guest, manyGuests } from '../features/accounts/testing/site.ts';
import { readMailbox } from '../mail/mailbox.ts';
import { campusLdif, temporaryFolder } from '../testing/campus.ts';
import { startSlapd } from '../testing/slapd.ts';
import { eventually, outputOf, startServer } from './testing/command.ts';

const config = `import { converters } from 'comptex';
export default {
  mainUrl: 'https://accounts.example.org',
  ldap: { ...JSON.parse(process.env.LDAP ?? '{ "seed": "seed.ldif" }'), attributes: { endDate: { name: 'shadowExpire', converter: converters.days } } },
  accounts: process.env.NO_ACCOUNTS ? undefined : { filter: '(employeeType=guest)', remind_before_days: 30 },
  steps: {},
};`;

test('beside a server whose round has stopped, it lists the accounts, then goes on when told to', async (t) => {
  const soon = new Date(Date.now() + 10 * 86_400_000).toISOString().slice(0, 10);
  const seed = [campusLdif, guest('gina', soon), ...manyGuests(12, () => '2020-01-01')].join('\n\n');
  const cwd = temporaryFolder({ 'seed.ldif': seed, 'comptex.config.mjs': config });
  const server = await startServer(t, { cwd });
  await eventually(() => server.logged(/round of accounts has stopped/).length);
  const accounts = (status, ...words) => outputOf(t, status, 'accounts', ...words, { cwd });

  const foretold = await accounts(0, '--dry-run');
  assert.match(foretold, /^lock {4}g0000 {2}no access from 2020-01-01 {2}g0000 Guest$/m);
  assert.match(foretold, /1 to remind, 12 to lock.*Nothing was changed\.\n.*"comptex accounts --allow 12"/);
  assert.match(await accounts(1, '--allow', '11'), /has stopped[^]*0 reminded, 0 locked/);

  const done = JSON.parse(await accounts(0, '--allow', '12', '--json'));
  assert.equal(done.accounts.length, 13);
  assert.deepEqual(done.accounts.at(-1), {
    action: 'remind',
    login: 'gina',
    name: 'gina Guest',
    endDate: soon,
    delay: 30,
  });
  assert.equal((await server.call('GET', '/api/accounts', { as: 'g0000' })).status, 401);
  await eventually(async () => (await readMailbox(join(cwd, 'data'))).length === 2, 'the server sends its mails');

  assert.match(await accounts(2, '--allow', 'all'), /--allow needs a number/);
  assert.match(await outputOf(t, 1, 'accounts', { cwd, env: { NO_ACCOUNTS: '1' } }), /no `accounts` key/);
});

test('a dry run works before a site’s first start, and leaves nothing behind', async (t) => {
  const slapd = await startSlapd({ ldif: guest('paul', '2020-01-01') });
  t.after(slapd.close);
  const place = { cwd: temporaryFolder({ 'comptex.config.mjs': config }), env: { LDAP: JSON.stringify(slapd.config) } };
  assert.match(await outputOf(t, 0, 'accounts', '--dry-run', place), /its first round[^]*^lock {4}paul/m);
  assert.match(await outputOf(t, 1, 'accounts', place), /There is no store in/);
  assert.deepEqual(readdirSync(place.cwd), ['comptex.config.mjs']);
});
