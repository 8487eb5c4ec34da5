import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { aMail, tempFolder } from '../store/testing/fixtures.ts';
import { startSmtp } from '../testing/smtp.ts';
import { readMailbox } from './mailbox.ts';
import { mailConfigSchema, openTransport } from './open.ts';

const mailIsDown = { name: 'ServiceDownError', service: 'mail' };
const reply = (responseCode) => Object.assign(new Error('No'), { responseCode });
const outcomes = (refusals) => refusals.map(({ recipient, permanent }) => [recipient, permanent]);

async function onSmtp(t, config = {}, serverOptions = {}) {
  const smtp = await startSmtp(serverOptions);
  const options = { ...smtp.config.transport, ...config.transport };
  const transport = await openTransport(mailConfigSchema.parse({ ...smtp.config, ...config, transport: options }), {
    dataDir: '',
  });
  t.after(() => transport.close().then(smtp.close));
  return { transport, smtp, received: async () => smtp.mails, breakIt: smtp.close };
}

async function onMailbox(_t, config = {}) {
  const dataDir = tempFolder();
  const folder = join(dataDir, 'mailbox');
  function breakIt() {
    rmSync(folder, { recursive: true });
    writeFileSync(folder, '');
  }
  return { transport: await openTransport(config, { dataDir }), folder, received: () => readMailbox(dataDir), breakIt };
}

for (const [name, open] of Object.entries({ SMTP: onSmtp, 'the embedded mailbox': onMailbox })) {
  describe(`the transport contract, on ${name}`, () => {
    test('a mail arrives whole', async (t) => {
      const { transport, received } = await open(t);
      const mail = aMail({
        to: ['ada@example.org', "o'brien+x@example.org"],
        cc: ['cy@example.org'],
        subject: `Demande de Nguyễn 😀 ${'à examiner '.repeat(12)}!`,
        html: '<p>Cœur</p>\n.\n<p>fin</p>',
        text: `Cœur\n.\n${'long'.repeat(400)}`,
      });
      await transport.ping();
      assert.deepEqual(await transport.send(mail), []);
      const mails = await received();
      assert.equal(mails.length, 1);
      for (const [key, value] of Object.entries(mail)) assert.deepEqual(mails[0][key], value, key);
    });

    test('what is not one address is refused for good, and the others get the mail', async (t) => {
      const { transport, received } = await open(t);
      const bad = [
        'nobody',
        'a@example.org, b@example.org',
        'a@example.org\r\nBcc: b@example.org',
        'all: a@example.org;',
      ];
      const refused = bad.map((recipient) => [recipient, true]);
      assert.deepEqual(outcomes(await transport.send(aMail({ to: bad }))), refused);
      assert.deepEqual(await received(), []);
      assert.deepEqual(outcomes(await transport.send(aMail({ to: [...bad, 'ada@example.org'] }))), refused);
      assert.deepEqual(
        (await received()).map(({ to }) => to),
        [['ada@example.org']],
      );
    });

    test('intercept diverts the mail, and says whom it was for', async (t) => {
      const { transport, received } = await open(t, { intercept: 'trial@example.org' });
      await transport.send(
        aMail({ cc: ['bo@example.org', 'cy@example.org'], remaining: ['ada@example.org', 'cy@example.org'] }),
      );
      const [{ to, cc, subject, recipients = to }] = await received();
      assert.deepEqual([to, recipients, cc], [['trial@example.org'], ['trial@example.org'], []]);
      assert.equal(subject, '[for ada@example.org, cy@example.org] Hello');
      assert.match(transport.description, /diverted to trial@example.org/);
    });

    test('an outage is not a refusal', async (t) => {
      const { transport, breakIt } = await open(t);
      await breakIt();
      await assert.rejects(transport.send(aMail()), mailIsDown);
      await assert.rejects(transport.ping(), mailIsDown);
    });
  });
}

describe('SMTP', () => {
  test('each refused recipient is answered, whether or not another was taken', async (t) => {
    const refuse = (address) => Number(address.split('@')[0]) || undefined;
    const { transport, smtp } = await onSmtp(t, {}, { refuse });
    const to = ['450@example.org', '550@example.org'];
    const expected = [
      [to[0], false],
      [to[1], true],
    ];
    assert.deepEqual(outcomes(await transport.send(aMail({ to }))), expected);
    assert.deepEqual(outcomes(await transport.send(aMail({ to: [...to, 'ada@example.org'] }))), expected);
    assert.deepEqual(
      smtp.mails.map(({ recipients }) => recipients),
      [['ada@example.org']],
    );
  });

  for (const [code, permanent] of [
    [451, false],
    [554, true],
  ]) {
    test(`a ${code} to the content is about every recipient`, async (t) => {
      const onData = (stream, _session, done) => stream.resume().on('end', () => done(reply(code)));
      const { transport } = await onSmtp(t, {}, { onData });
      const refusals = await transport.send(aMail({ cc: ['cy@example.org'] }));
      assert.deepEqual(outcomes(refusals), [
        ['ada@example.org', permanent],
        ['cy@example.org', permanent],
      ]);
      assert.match(refusals[0].reason, new RegExp(`${code}`));
    });
  }

  test('a wrong or missing login gives no mail up', async (t) => {
    const onAuth = ({ password }, _session, done) =>
      password === 'right' ? done(null, { user: 'u' }) : done(reply(535));
    const server = { authOptional: false, allowInsecureAuth: true, onAuth };
    const signedIn = async (auth) => (await onSmtp(t, { transport: { auth } }, server)).transport;
    await assert.rejects((await signedIn(undefined)).send(aMail()), mailIsDown);
    await assert.rejects((await signedIn({ user: 'u', pass: 'wrong' })).send(aMail()), mailIsDown);
    const transport = await signedIn({ user: 'u', pass: 'right' });
    assert.deepEqual(await transport.send(aMail()), []);
    assert.doesNotMatch(transport.description, /right/);
  });

  test('requireTLS sends nothing in clear', async (t) => {
    const { transport, smtp } = await onSmtp(t, { transport: { requireTLS: true } });
    await assert.rejects(transport.send(aMail()), mailIsDown);
    assert.deepEqual(smtp.mails, []);
  });

  test('an untrusted certificate is taken only from a relay of which no TLS is asked', async (t) => {
    const sessions = [];
    // The server's own certificate is self-signed.
    const relay = {
      disabledCommands: [],
      onMailFrom: (_address, { secure }, done) => (sessions.push(secure), done()),
      onAuth: () => assert.fail('The password must not be sent.'),
    };
    assert.deepEqual(await (await onSmtp(t, {}, relay)).transport.send(aMail()), []);
    for (const transport of [{ requireTLS: true }, { tls: {} }, { auth: { user: 'a', pass: 'b' } }]) {
      const strict = await onSmtp(t, { transport }, relay);
      await assert.rejects(strict.transport.send(aMail()), ({ cause }) => /certificate/.test(cause.message));
    }
    const implicit = await onSmtp(t, { transport: { secure: true } }, { ...relay, secure: true });
    await assert.rejects(implicit.transport.send(aMail()), ({ cause }) => /certificate/.test(cause.message));
    assert.deepEqual(sessions, [true]);
  });

  test('a silent server is an outage', async (t) => {
    const silent = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    t.after(() => silent.close());
    const { transport } = await onSmtp(t, { transport: { port: silent.address().port, greetingTimeout: 100 } });
    await assert.rejects(transport.send(aMail()), mailIsDown);
  });

  test('a name stays a name, and a subject a subject', async (t) => {
    const { transport, smtp } = await onSmtp(t);
    const name = 'Doe, Jo (ext)*: bo@example.org; "é';
    await transport.send(aMail({ to: [`${name} <jo@example.org>`], subject: 'Hi\r\nBcc: bo@example.org' }));
    const [{ recipients, parsed }] = smtp.mails;
    assert.deepEqual(recipients, ['jo@example.org']);
    assert.deepEqual(parsed.to.value, [{ name, address: 'jo@example.org' }]);
    assert.deepEqual([parsed.bcc, parsed.headers.get('auto-submitted')], [undefined, 'auto-generated']);
  });
});

describe('the embedded mailbox', () => {
  test('keeps one private copy of a mail that is sent twice', async (t) => {
    const { transport, received, folder } = await onMailbox(t);
    const mail = aMail();
    await Promise.all([transport.send(mail), transport.send(mail)]);
    assert.equal((await received()).length, 1);
    assert.deepEqual(
      readdirSync(folder).map((name) => statSync(join(folder, name)).mode & 0o777),
      [0o600],
    );
  });

  test('is read newest first, and may be emptied by hand', async (t) => {
    const { transport, received, folder } = await onMailbox(t);
    rmSync(folder, { recursive: true });
    assert.deepEqual(await received(), []);
    t.mock.timers.enable({ apis: ['Date'] });
    for (const subject of 'abcdef') {
      t.mock.timers.tick(1);
      await transport.send(aMail({ subject }));
    }
    writeFileSync(join(folder, 'half-written.tmp'), '{');
    assert.equal((await received()).map(({ subject }) => subject).join(''), 'fedcba');
  });
});

test('the config names the key that is wrong', () => {
  const transport = { host: 'smtp.example.org' };
  const problem = (config) => mailConfigSchema.safeParse(config).error.issues.map(({ path }) => path.join('.'));
  assert.deepEqual(problem({ transport }), ['from']);
  assert.deepEqual(problem({ from: 'Accounts' }), ['from']);
  assert.deepEqual(problem({ intercept: ['a@example.org', 'b'] }), ['intercept']);
  assert.deepEqual(problem({ from: 'a@example.org', transport: { ...transport, requireTls: true } }), ['transport']);
});
