import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { createApp } from '../app.ts';
import { auth } from '../auth/index.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { parseConfig } from './parse.ts';

const site = (keys) => ({ steps: {}, ...keys });
const step = (keys) => ({ steps: { guest: keys, moderate: {} } });

const wrongConfigs = [
  [undefined, /expected object/],
  [{}, /steps: expected steps by name/],
  [site({ alowedOrigins: [] }), /alowedOrigins: unknown key\. Did you mean "allowedOrigins"\?/],
  [
    site({ limits: { size: 1 } }),
    /limits\.size: unknown key\. Expected one of: bodyBytes, importRows, writesPerMinute\./,
  ],
  [site({ limits: { bodyBytes: '1MB' } }), /limits\.bodyBytes: expected number, received string/],
  [site({ mainUrl: 'accounts.example.org' }), /mainUrl: expected an address/],
  [site({ allowedOrigins: ['https://portal.example.org/page'] }), /allowedOrigins\[0\]: expected an origin/],
  [site({ allowedOrigins: ['https://*.example.org'] }), /allowedOrigins\[0\]: expected an origin/],
  [site({ timeZone: 'Paris' }), /timeZone: expected a time zone/],
  [site({ locale: 'fr_FR' }), /locale: expected a language tag/],
  [site({ translations: { fr_FR: {} } }), /translations\.fr_FR: expected a language tag/],
  [site({ trustedProxies: ['proxy'] }), /trustedProxies\[0\]: expected/],
  [site({ mongodb: { url: undefined } }), /mongodb\.url: expected a URL/],
  [
    site({ mail: { from: 'a@example.org', transport: { host: 'h', requireTls: true } } }),
    /mail\.transport\.requireTls: .*"requireTLS"/,
  ],
  [site({ ldap: { base_peple: 'ou=people' } }), /ldap\.base_peple: .*"base_people"/],
  [site({ ldap: { uri: 389 } }), /ldap\.uri: expected/],
  [site({ auth: { filters: [auth.cas({ url: 'cas' })] } }), /auth\.filters\[0\]\.url: expected an https/],
  [site({ auth: { default: auth.ldap({ dnPatern: '' }) } }), /auth\.default\.dnPatern: unknown key/],
  [step({ acl: [] }), /steps\.guest\.acl: unknown key\. Did you mean "acls"\?/],
  [step({ acls: [] }), /steps\.guest\.acls: expected at least one ACL/],
  [step({ acls: undefined }), /steps\.guest\.acls: expected/],
  [step({ acls: ['moderators'] }), /steps\.guest\.acls\[0\]: expected an ACL/],
  [step({ action_post: [] }), /steps\.guest\.action_post: expected a function/],
  [step({ labels: { okbutton: 'OK' } }), /steps\.guest\.labels\.okbutton: .*"okButton"/],
  [step({ logout_on_idle: { minutes: 0 } }), /steps\.guest\.logout_on_idle: expected true, false or/],
  [step({ next: 'modrate' }), /steps\.guest\.next: there is no step named "modrate"\. Did you mean "moderate"\?/],
  [step({ attrs: { sn: { optionnal: true } } }), /steps\.guest\.attrs\.sn\.optionnal: .*"optional"/],
  [step({ attrs: { sn: { pattern: '(' } } }), /steps\.guest\.attrs\.sn\.pattern: /],
  [step({ attrs: { sn: null } }), /steps\.guest\.attrs\.sn: /],
  [step({ search_filter: '(uid=a' }), /steps\.guest\.search_filter: /],
  [step({ notify: { added: 'missing.html' } }), /steps\.guest\.notify\.added: .*missing\.html/],
  [step({ action_post: actions.chain([actions.sendMail('lost.html')]) }), /steps\.guest\.action_post: .*lost\.html/],
  [{ steps: { login: {} } }, /steps\.login: expected another name/],
  [{ steps: { 'a/b': {} } }, /steps\.a\/b: expected a name/],
];

for (const [config, expected] of wrongConfigs) {
  test(`the start stops, with nothing written: ${expected.source.replaceAll('\\', '')}`, async () => {
    const configDir = temporaryFolder();
    await assert.rejects(createApp(config, { configDir }), { name: 'ConfigError', message: expected });
    assert.deepEqual(readdirSync(configDir), []);
  });
}

test('every wrong key is listed at once, and no value is quoted', () => {
  assert.throws(
    () => parseConfig(site({ secret: ['hunter2'], mongodb: { url: 'mongo://ada:hunter2@db' }, secrt: 'hunter2' })),
    ({ problems, message }) => problems.length === 3 && !message.includes('hunter2'),
  );
});

test('addresses are brought to the form that browsers send', () => {
  const given = site({
    mainUrl: 'https://Accounts.example.org/idm/',
    allowedOrigins: ['https://Portal.example.org:443/'],
  });
  const { mainUrl, allowedOrigins } = parseConfig(given);
  assert.deepEqual([mainUrl, allowedOrigins], ['https://accounts.example.org/idm', ['https://portal.example.org']]);
});
