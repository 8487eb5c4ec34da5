// Examples of files that stand beside a config, and of what the server answers or prints.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { acl, actions } from 'comptex';
import { createTexts } from 'comptex/model';
import { branch, person, record } from '../../backend/directory/testing/sites.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { example } from './examples.ts';
import { accountOf, load, samples, serve, standIns, withAccountStep } from './site.ts';
import { ldif, siteFolder } from './surroundings.ts';

const keysOf = (object) => Object.keys(object).sort();
const making = { initialStep: true, attrs: standIns.attrs, action_post: actions.createCompte };

function serveShared(t, name, code) {
  writeFileSync(join(siteFolder, name), code);
  const echo = (_req, { v }) => ({ v, response: { sn: v.sn } });
  return serve(t, {
    shared: `./${name}`,
    steps: { example: { initialStep: true, attrs: { sn: {} }, action_post: echo } },
  });
}

example('configuration.md#the-shared-module ts', 'its function runs on the server', async (t, code) => {
  const site = await serveShared(t, 'shared.ts', code);
  assert.equal((await site.submit('new/example', { sn: 'van   Doe' })).sn, 'van Doe');
});

example('attrs.md#the-preset js', 'it serves as the shared module', async (t, code) => {
  const site = await serveShared(t, 'preset.js', code);
  const { body } = await site.call('PUT', '/api/comptes/new/example', { body: { sn: 'a'.repeat(65) } });
  assert.equal(body.errors[0].code, 'maxlength');
});

example('languages.md#plural-forms ts', 'each count gets its form', async (t, code) => {
  const { translations } = (await serve(t, code)).own;
  const said = [1, 3, 5].map((limit) => createTexts('pl', translations).message('minlength', { limit }));
  assert.deepEqual(
    said.map((text) => text.split(' ').at(-1)),
    ['znak.', 'znaki.', 'znaków.'],
  );
});

example('languages.md#languages ts', 'a German browser gets the German texts', async (t, code) => {
  const site = await serve(t, code);
  const headers = { 'Accept-Language': 'de' };
  assert.equal((await site.call('GET', '/api/comptes/new/guest', { headers })).body.step.labels.title, 'Gastkonto');
  assert.equal((await site.call('GET', '/api/comptes', { headers })).body.error, 'Bitte melden Sie sich an.');
});

example('configuration.md#keys text', 'a wrong config gives these words', async (t, text) => {
  const starting = serve(t, { steps: { guest: { initialstep: true } }, timeZone: 'Paris' });
  await assert.rejects(starting, ({ message }) => (assert.equal(message, text), true));
});

example(
  ['directory.md#the-embedded-directory ts', 'directory.md#the-embedded-directory ldif'],
  'its moderator signs in',
  async (t, code, seed) => {
    writeFileSync(join(siteFolder, 'people.ldif'), seed);
    const site = await serve(t, code);
    const { id } = await site.submit('new/guest', {}, {});
    await site.submit(`${id}/moderate`, {}, { as: 'ada:change-this-password' });
  },
);

example(
  ['mail.md#templates handlebars', 'mail.md#the-embedded-mailbox ts'],
  'the mail is composed and read back',
  async (t, template, reader) => {
    const action_post = actions.chain([actions.createCompte, actions.sendMail(template)]);
    const attrs = { ...making.attrs, sponsorMail: {} };
    const site = await serve(t, { steps: { making: { ...making, acls: [acl.user_id('max')], attrs, action_post } } });
    await site.submit('new/making', { sponsorMail: 'max@example.org' });
    await site.mail(/Your account/);
    const { to, cc, subject, text } = await load(reader.replace('./data', site.dataDir));
    assert.deepEqual(
      [to, cc, subject],
      [[samples.mail], ['max@example.org', 'helpdesk@example.org'], 'Your account, Ada'],
    );
    assert.match(text, /Your login is asample/);
  },
);

example('supann.md#supann ts', 'the head of a structure approves its guest, on a SUPANN server', async (t, code) => {
  const head = { supannRoleEntite: '[role={SUPANN}D60][type={SUPANN}S200][code=LAW]', userPassword: 'head-password' };
  const entries = [
    person('head', { objectClass: ['inetOrgPerson', 'supannPerson'], mail: 'head@example.org', ...head }),
    branch('structures'),
    record('ou=Droit,ou=structures,dc=example,dc=org', {
      objectClass: ['organizationalUnit', 'supannEntite'],
      ou: 'Droit',
      supannCodeEntite: 'LAW',
    }),
  ];
  const slapd = await startSlapd({ ldif: `${entries.join('')}${ldif}`, supann: true });
  t.after(slapd.close);
  const site = await serve(t, code, (config) =>
    withAccountStep({ ...config, ldap: { ...config.ldap, ...slapd.config } }, 'supannEntiteAffectationPrincipale'),
  );
  const v = { supannCivilite: 'Mme', birthDay: '1981-04-01', enddate: '2099-01-01' };
  const { id } = await site.submit('new/invite', { ...v, supannEntiteAffectationPrincipale: 'LAW' }, {});
  assert.equal((await site.call('GET', `/api/comptes/${id}/validation`, { as: 'max' })).status, 403);
  const { login } = await site.submit(`${id}/validation`, {}, { as: 'head' });
  assert.deepEqual(await accountOf(site, login), { supannEntiteAffectationPrincipale: 'LAW' });
});

example('operations.md#the-log text', 'an approval logs lines with these keys', async (t, text) => {
  const site = await serve(t, {});
  await site.follow('guest');
  for (const shown of text.split('\n').map((line) => JSON.parse(line))) {
    assert.deepEqual(keysOf(site.logs.findLast(({ msg }) => msg === shown.msg)), keysOf(shown));
  }
});

example(
  'import.md#put-apicomptesnew_manystep json',
  'a new, a repeated and a wrong row have these keys',
  async (t, json) => {
    const site = await serve(t, { steps: { making: { ...making, allow_many: true } } });
    const send = async (body) => (await site.call('PUT', '/api/comptes/new_many/making', { as: 'max', body })).body;
    const row = { givenName: 'Ada', sn: 'Sample', mail: samples.mail };
    await send([row]);
    const results = await send([{ ...row, sn: 'Other' }, row, { ...row, mail: 'none' }]);
    assert.deepEqual(results.map(keysOf), JSON.parse(json).map(keysOf));
  },
);
