import assert from 'node:assert/strict';
import { Client } from 'ldapts';
import { acl } from '../../acl/index.ts';
import { actions } from '../../all-actions.ts';
import { features } from '../../app.ts';
import { parseConfig } from '../../config/parse.ts';
import { temporaryFolder } from '../../testing/campus.ts';
import { tryServices } from '../services.ts';

export const names = { sn: {}, givenName: {}, mail: {} };
export const withPassword = { ...names, userPassword: { uiType: 'newPassword' } };

/** A step that runs these hooks. */
export const running = (hooks, attrs = names, more = {}) => ({
  ...{ initialStep: true, acls: [acl.user_id('ada')], attrs },
  action_post: actions.chain(hooks),
  ...more,
});

/** The result for each server. */
export async function tryDirectory(ldap, steps = {}, more = {}) {
  const results = await Promise.all(tryServices(parseConfig({ steps, ldap, ...more }, features), temporaryFolder()));
  return results.filter(({ service }) => service === 'directory');
}

/** One pattern for each finding, in order, which matches "severity rule path: message suggestion". */
export async function expectOfDirectory(ldap, steps, ...patterns: RegExp[]) {
  const [result] = await tryDirectory(ldap, steps);
  assert.ok(result.findings, result.message);
  const lines = result.findings.map(
    (one) => `${one.severity} ${one.rule} ${one.path}: ${one.message} ${one.suggestion.replace('\n', ' ')}`,
  );
  assert.equal(lines.length, patterns.length, lines.join('\n'));
  for (const [at, pattern] of patterns.entries()) assert.match(lines[at], pattern);
  assert.equal(result.status, lines.every((line) => line.startsWith('note')) ? 'ok' : 'failed');
  return result;
}

/** Every entry that this account reads, with its operational attributes. */
export async function dump({ uri, tls, dn, password, base }) {
  const client = new Client({ url: uri[0], tlsOptions: tls });
  await client.bind(dn, password);
  const { searchEntries } = await client.search(base, { attributes: ['*', '+'] }).finally(() => client.unbind());
  return searchEntries.sort((a, b) => a.dn.localeCompare(b.dn));
}
