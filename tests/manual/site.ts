// Serves a config example with the built package, and fills in its forms.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { getRequestListener } from '@hono/node-server';
import { createApp, readMailbox, type Config } from 'comptex';
import { startServer } from '../../backend/auth/testing/server.ts';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { jpeg, pdf } from '../../elements/model/testing/files.ts';
import { toModule } from './fragments.ts';
import { onLoopback, siteFolder, web } from './surroundings.ts';

export const standIns = await import(join(siteFolder, 'steps.ts'));

let modules = 0;

export function load(code: string, siteUrl?: string) {
  const path = join(siteFolder, `example-${++modules}.ts`);
  writeFileSync(path, toModule(onLoopback(code, siteUrl)));
  return import(path);
}

export const samples = {
  givenName: 'Ada',
  sn: 'Sample',
  mail: 'ada@example.org',
  supannMailPerso: 'ada@example.org',
  kind: 'student',
  code: '1234',
  reason: 'It is new.',
  sponsor: 'max',
  host: 'jdoe',
  country: 'fr',
  departmentNumber: 'law',
  units: ['law'],
  needs: ['wifi'],
  start: '2030-01-01',
  end: '2030-06-30',
  seats: 4,
  taken: 3,
  guests: [{ name: 'Ada' }],
  contract: pdf,
  jpegPhoto: jpeg(400, 400),
  badge: jpeg(284, 355),
  userPassword: 'a long new password',
};

/** `source` is an example's code, or a config. What it leaves out is the campus and the stand-in steps. */
export async function serve(t: TestContext, source: string | Partial<Config>, adapt = (config) => config) {
  const server = await startServer();
  t.after(server.close);
  const { url } = server;
  const own = adapt(typeof source === 'string' ? (await load(source, url)).default : source);
  const isWhole = /^export default defineConfig/m.test(String(source));
  const dataDir = temporaryFolder();
  const logs = [];
  const config = {
    ...{ mainUrl: url, allowedOrigins: [web.url], ...own, dataDir },
    ldap: own.ldap?.uri ? own.ldap : { seed: 'campus.ldif', ...own.ldap },
    steps: isWhole ? own.steps : { ...standIns.steps, ...own.steps },
  };
  const log = { write: (line) => logs.push(JSON.parse(line)) };
  const { app, close } = await createApp(config, { configDir: siteFolder, log });
  t.after(close);
  server.handle = getRequestListener(app.fetch);
  const call = callerOf(url);

  /** Opens a step as `max`, unless told otherwise, and sends it with sample values. Both must pass. */
  async function submit(path: string, values = {}, options: object = { as: 'max' }) {
    const opened = await call('GET', `/api/comptes/${path}`, options);
    assert.equal(opened.status, 200, `GET ${path}: ${JSON.stringify(opened.body)}`);
    const sent = await call('PUT', `/api/comptes/${path}`, {
      ...options,
      body: { ...samples, ...opened.body.v, ...values },
    });
    assert.equal(sent.status, 200, `PUT ${path}: ${JSON.stringify([sent.body, logs.findLast(({ err }) => err)])}`);
    return sent.body;
  }

  return {
    ...{ url, own, dataDir, logs, call, submit },
    /** From an initial step to the last one. Gives the last answer. */
    async follow(step: string, values = {}) {
      let answer = await submit(`new/${step}`, values);
      while (answer.step) answer = await submit(`${answer.id}/${answer.step}`, values);
      return answer;
    },
    mail: (subject: RegExp) =>
      eventually(async () => (await readMailbox(dataDir)).find((mail) => subject.test(mail.subject)), `${subject}`),
  };
}

/** Adds a step that shows an account's values as the directory has them, at `new/account?uid=`. */
export function withAccountStep(config, ...names: string[]) {
  const action_pre = async (req) => (await req.people.get(req.query.uid, names)).v;
  const attrs = Object.fromEntries(names.map((name) => [name, { readOnly: true }]));
  return { ...config, steps: { ...config.steps, account: { initialStep: true, action_pre, attrs } } };
}

export const accountOf = async (site, uid) => (await site.call('GET', `/api/comptes/new/account?uid=${uid}`)).body.v;
