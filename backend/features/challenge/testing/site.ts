import type { TestContext } from 'node:test';
import { startApp } from '../../../testing/app.ts';
import { central, onCampus, temporaryFolder } from '../../../testing/campus.ts';
import { easyHeader } from './solve.ts';

export const secret = 'a-secret-of-more-than-thirty-two-characters';
export const hourMs = 3_600_000;

/** Ten past the next hour: no count starts over during a test, and MongoDB's own clock removes none. */
export function stopClock(t: TestContext): void {
  t.mock.timers.enable({ apis: ['Date'], now: (Math.floor(Date.now() / hourMs) + 1) * hourMs + 600_000 });
}

/** A site whose step `guest` has these keys. `ran` lists its checks and hooks as they run. */
export async function startGuarded(t: TestContext, keys: object, { steps = {}, ...config } = {}) {
  const ran: string[] = [];
  const serverValidator = (sn) => (ran.push('check'), sn === 'Taken' ? 'This name is taken.' : undefined);
  const attrs = { sn: { serverValidator } };
  const plain = {
    initialStep: true,
    attrs,
    action_pre: (_req, { v }) => (ran.push('action_pre'), v),
    action_post(_req, { v }) {
      ran.push('action_post');
      if (v.sn === 'Refused') throw 'Not this one.';
      if (v.sn === 'Crash') throw new Error('A fault');
      return { v };
    },
    next: 'moderate',
  };
  const others = Object.entries(steps).map(([name, own]) => [name, { ...plain, ...own }]);
  const whole = onCampus({
    ...{ secret, dataDir: temporaryFolder(), trustedProxies: ['127.0.0.1'], ...config },
    steps: { guest: { ...plain, ...keys }, moderate: { attrs, acls: central }, ...Object.fromEntries(others) },
  });

  async function startInstance() {
    const site = await startApp(whole);
    t.after(site.close);
    const submit = (headers = {}, { sn = 'Sample', path = 'new/guest', as = undefined } = {}) =>
      site.call('PUT', `/api/comptes/${path}`, { body: { sn }, headers, as });
    return { ...site, submit };
  }

  const site = await startInstance();
  return {
    ...site,
    ran,
    /** Another, on the same store. */
    startInstance,
    solved: (step = 'guest') => easyHeader(secret, step),
    waiting: async () => (await site.call('GET', '/api/comptes', { as: 'cora' })).body.length,
  };
}

export const from = (address: string) => ({ 'X-Forwarded-For': address });
export const outcomeOf = ({ status, body }) => (status === 200 ? 200 : `${status} ${body.code}`);
