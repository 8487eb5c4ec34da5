// A campus whose steps use every kind of proof.
import { actions_pre } from '../../../all-actions-pre.ts';
import { actions } from '../../../all-actions.ts';
import type { Config } from '../../../config/config.ts';
import { eventually, type CallOptions } from '../../../testing/app.ts';
import { central, startCampus } from '../../../testing/campus.ts';
import type { Step } from '../../../step.ts';

export const template = 'Subject: Proof for {{v.uid}}\n\n<p>{{link}} {{code}} until {{expires}}</p>';
const password = { userPassword: { uiType: 'newPassword' } };

export const steps: Record<string, Step> = {
  ask: {
    initialStep: true,
    attrs: { mail: { uiType: 'email', optional: true } },
    action_post: actions.sendValidationEmail(template, { step: 'confirm' }),
    next: 'confirm',
  },
  confirm: { action_pre: actions_pre.requireLink, attrs: { mail: { readOnly: true } }, next: 'moderate' },
  askCode: {
    initialStep: true,
    attrs: { mail: { uiType: 'email' } },
    action_post: actions.sendValidationEmail(template, { step: 'confirmCode', code: true }),
    next: 'confirmCode',
    nextBrowserStep: '/confirmCode/{{id}}',
  },
  confirmCode: { attrs: { mail: { readOnly: true }, code: {} }, action_post: actions.requireCode, next: 'moderate' },
  moderate: { acls: central, attrs: { mail: {} } },

  forgot: {
    initialStep: true,
    attrs: { login: {} },
    action_post: actions.forgottenPassword(template, { step: 'reset' }),
  },
  reset: {
    initialStep: true,
    search_filter: '(!(departmentNumber=central))',
    action_pre: actions_pre.requireLink,
    attrs: { uid: { optional: true }, ...password },
    action_post: actions.setPassword,
  },
  forgotCode: {
    initialStep: true,
    attrs: { login: {} },
    action_post: actions.forgottenPassword(template, { step: 'resetCode', code: true }),
    next: 'resetCode',
    nextBrowserStep: '/resetCode/{{id}}',
  },
  resetCode: {
    attrs: { code: {}, ...password },
    action_post: actions.chain([actions.requireCode, actions.setPassword]),
  },
  change: {
    initialStep: true,
    attrs: { currentPassword: { uiType: 'password' }, ...password },
    action_post: actions.chain([actions.checkPassword, actions.setPassword]),
  },
};

/** `/step/id?query` as the API has it. */
export function apiPath(page: string): string {
  const { pathname, search } = new URL(page, 'http://127.0.0.1');
  const [, step, id = 'new'] = pathname.split('/');
  return `/api/comptes/${id}/${step}${search}`;
}

export async function startProofSite(test: { after(end: () => unknown): void }, config: Partial<Config> = {}) {
  const site = await startCampus(test, { ...config, steps: { ...steps, ...config.steps } });
  const seen = new Set<string>();

  return {
    ...site,
    open: (page: string) => site.call('GET', apiPath(page)),
    send: (page: string, body: object = {}, options: CallOptions = {}) =>
      site.call('PUT', apiPath(page), { body, ...options }),
    /** The oldest mail that the test has not had yet, once there is one. */
    async nextMail() {
      const mail = await eventually(async () => (await site.mails()).findLast(({ messageId }) => !seen.has(messageId)));
      seen.add(mail.messageId);
      return { ...mail, link: /http\S+/.exec(mail.text)?.[0] ?? '', code: /^\d{8}/.exec(mail.text.trim())?.[0] ?? '' };
    },
    /** Every mail, once none is owed. */
    async allMails() {
      await eventually(async () => (await site.store.listDueOutbox('9999-01-01T00:00:00.000Z', 1)).length === 0);
      return site.mails();
    },
    signsIn: async (login: string, password: string) =>
      (await site.call('GET', '/api/comptes/new/change', { as: `${login}:${password}` })).status === 200,
  };
}
