// A Comptex whose steps say who the caller is.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { actions_pre } from '../../all-actions-pre.ts';
import { startApp } from '../../testing/app.ts';
import { createVisitor } from './visitor.ts';

const seed = fileURLToPath(new URL('people.ldif', import.meta.url));
export const ldif = readFileSync(seed, 'utf8');

export const ada = {
  id: 'ada',
  dn: 'uid=ada,ou=people,dc=example,dc=org',
  displayName: 'Ada Sample',
  mail: 'ada@example.org',
};

export const basic = (name, password) => ({
  Authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});

function whoAmI({ user }) {
  if (!user) throw 'Unauthorized';
  return { user: JSON.stringify(user) };
}

const identityAttrs = Object.fromEntries(
  ['uid', 'givenName', 'sn', 'mail', 'telephoneNumber', 'birthDay', 'eduPersonPrincipalName'].map((name) => [
    name,
    { title: name, optional: true },
  ]),
);

const steps = {
  me: { initialStep: true, attrs: { user: { title: 'User', readOnly: true } }, action_pre: whoAmI },
  ...Object.fromEntries(
    Object.entries(actions_pre).map(([name, action_pre]) => [
      name,
      { initialStep: true, attrs: identityAttrs, labels: { okButton: 'Send' }, action_pre },
    ]),
  ),
};

export async function startSite(config = {}) {
  const app = await startApp((url) => ({
    steps,
    ldap: { seed },
    ...(typeof config === 'function' ? config(url) : config),
  }));

  /** What the API answers for a step, with the `user` that the step `me` saw. */
  async function ask({ visitor = createVisitor(), headers = {}, step = 'me', query = '', root = app.url } = {}) {
    const answer = await visitor.call(`${root}/api/comptes/new/${step}${query}`, {
      headers: { Accept: 'application/json', ...headers },
    });
    const body = JSON.parse(answer.text);
    return { ...body, status: answer.status, headers: answer.headers, user: body.v?.user && JSON.parse(body.v.user) };
  }

  /** A new visitor who has sent the sign-in form. */
  async function signIn(username = 'ada', password = 'ada-password', headers = {}) {
    const visitor = createVisitor(headers);
    const page = await visitor.call(`${app.url}/login/ldap`, {
      method: 'POST',
      body: new URLSearchParams({ username, password }),
    });
    return { visitor, page };
  }

  return { ...app, ask, signIn };
}

/** A site that closes when the test ends. */
export async function siteFor(t, config = {}) {
  const site = await startSite(config);
  t.after(() => site.close());
  return site;
}

/** For a site whose `trustedProxies` is `loopback`. */
export const loopback = ['127.0.0.1'];
export const from = (ip) => ({ 'X-Forwarded-For': ip });
