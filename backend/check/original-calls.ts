// Ready-made hooks of plain `comptex` that are used as the original's of the same name would be.
import { attrNames } from '../../elements/model/index.ts';
import { actions_pre } from '../all-actions-pre.ts';
import { actions } from '../all-actions.ts';
import type { Config } from '../config/config.ts';
import { modelOf, originOf } from '../hook-tags.ts';
import { mentioning } from '../original/hooks/models.ts';
import * as original from '../original/index.ts';
import { readStep } from '../original/step.ts';
import type { Step } from '../step.ts';
import { quoted, warning, type Finding } from './finding.ts';
import { proofSentBy, summarizeHook, type HookCall } from './hooks.ts';
import { hasOpener } from './openers.ts';
import type { SiteFacts } from './uses.ts';
import { hookKeys, type HookKey, type StepNode, type Workflow } from './workflow.ts';

const orMove = "take the hooks and defineConfig from 'comptex/original'";
export const orWrap = "wrap the config in the defineConfig of 'comptex/original'";

export const hasOriginalReading = (config?: Config): boolean => modelOf(config?.prepareStep) === readStep;

export type Remark = { subject: string; message: string; suggestion: string; doubtful?: boolean };
const sendMailOptions = ['to', 'cc', 'from', 'variables'];

function* ofSendMail([, options, third]: unknown[]): Generator<Remark> {
  const unknown = Object.keys(Object(options)).filter((key) => !sendMailOptions.includes(key));
  if (unknown.length > 0) {
    yield {
      subject: 'sendMail',
      message: `sendMail ignores ${quoted(unknown)}, so the template shows nothing for it.`,
      suggestion: `Write { variables: { ${unknown.join(', ')} } }, or ${orMove}.`,
    };
  }
  if (third !== undefined) {
    yield {
      subject: 'sendMail',
      message: 'sendMail ignores its third argument, so the sponsor gets no copy.',
      suggestion: `Give the sponsor's address as the option cc, or ${orMove}.`,
    };
  }
}

function* ofCreateCompte(workflow: Workflow, node: StepNode, site: SiteFacts): Generator<Remark> {
  const names = attrNames(node.attrs);
  const lost = ['enddate', 'duration'].filter((name) => names.includes(name) && !site.mapped.includes(name));
  if (lost.length > 0 && !names.includes('endDate')) {
    yield {
      subject: 'enddate',
      message: `createCompte makes no end date of ${quoted(lost, ' or ')}, so the account never ends.`,
      suggestion: `Give it an attr named endDate, or ${orMove}.`,
    };
  }
  if (hasOpener(workflow, node, ['getExistingUser', 'getShibUserLdapAttrs'])) {
    yield {
      subject: 'createCompte',
      message: 'createCompte only creates, so it refuses the login of the account that the request has opened.',
      suggestion: `Use actions.modifyAccount, or ${orMove}.`,
      // An earlier hook may have opened a sponsor's account, and dropped its login.
      doubtful: !names.includes('uid'),
    };
  }
  const mails = node.hooks.action_post.hookCalls.some((one) => one.name === 'sendMail' || proofSentBy(one));
  if (names.includes('supannMailPerso') && !mails && !node.step.notify_applicant) {
    yield {
      subject: 'welcome',
      message: 'createCompte sends no mail, so the person is not told of their account.',
      suggestion: `Add actions.sendPasswordLink or actions.sendMail after it, or ${orMove}.`,
      doubtful: true,
    };
  }
}

function* ofCall({ name, args }: HookCall, workflow: Workflow, node: StepNode, site: SiteFacts): Generator<Remark> {
  if (name === 'sendMail') yield* ofSendMail(args);
  if (name === 'createCompte') yield* ofCreateCompte(workflow, node, site);
  if (name === 'ask_confirmation' && typeof args[1] === 'string') {
    yield {
      subject: name,
      message: `ask_confirmation takes its question first, so the dialog reads "${String(args[0])}".`,
      suggestion: `Write ask_confirmation(question, { title }), or ${orMove}.`,
    };
  }
  const names = attrNames(node.attrs);
  if (/^get(Shib|Oidc)Attrs$/.test(name ?? '') && names.includes('supannMailPerso') && !names.includes('mail')) {
    yield {
      subject: name!,
      message: `${name} puts the provider's address in "mail", which the step lacks, and not in "supannMailPerso".`,
      suggestion: `Copy it with actions_pre.addAttrs((v) => ({ supannMailPerso: v.mail })), or ${orMove}.`,
      doubtful: node.hooks.action_pre.hookCalls.some(({ source }) => source?.words.has('supannMailPerso')),
    };
  }
  const alias = 'supannAliasLogin';
  if (name === 'genLogin' && site.mapped.includes(alias) && !names.includes(alias)) {
    yield {
      subject: name,
      message: `genLogin sets uid, and leaves ${alias} empty.`,
      suggestion: `Copy it with actions.addAttrs((v) => ({ ${alias}: v.uid })), or ${orMove}.`,
      doubtful: node.hooks.action_post.hookCalls.some(({ source }) => source?.words.has(alias)),
    };
  }
}

function mailsApplicant(hookCall: HookCall): boolean {
  if (hookCall.name === 'sendMail') return Object(hookCall.args[1]).to == null;
  return hookCall.name === 'sendValidationEmail' && !proofSentBy(hookCall)?.mailAttr;
}

/** The original mails the personal address of someone who has no other. */
function findUnreadAddress({ name, step, attrs, hooks }: StepNode, site: SiteFacts): Finding[] {
  const names = attrNames(attrs);
  if (!names.includes('supannMailPerso') || site.addressAttrs.some((one) => names.includes(one))) return [];
  const keys: string[] = hookKeys.filter((key) => hooks[key].hookCalls.some(mailsApplicant));
  if (step.notify_applicant && !step.notify_applicant.to) keys.push('notify_applicant');
  return keys.map((at) =>
    warning('original-style', {
      step: name,
      at,
      subject: 'supannMailPerso',
      message: `This mail goes to ${quoted(site.addressAttrs, ' or ')}, which the step lacks, and not to "supannMailPerso".`,
      suggestion: `Set mail.addressAttrs to ['mail', 'supannMailPerso'], or ${orWrap}.`,
      doubtful: hookKeys.some((key) =>
        hooks[key].hookCalls.some(({ source }) => site.addressAttrs.some((one) => source?.words.has(one))),
      ),
    }),
  );
}

const ours: unknown[] = [...Object.values(actions), ...Object.values(actions_pre)];
const theirs = [original.actions, original.actions_pre]
  .flatMap((family) => Object.values(family) as unknown[])
  .filter((hook) => !ours.includes(hook));

function usesOriginal(hook: unknown): boolean {
  return theirs.includes(hook) || (originOf(hook)?.args.flat().some(usesOriginal) ?? false);
}

/** One finding for the whole config. */
function findUnwrappedConfig({ nodes }: Workflow): Finding[] {
  const places = nodes.flatMap((node) => hookKeys.map((key): [StepNode, HookKey] => [node, key]));
  const [node, at] = places.find(([{ step }, key]) => usesOriginal(step[key])) ?? [];
  if (!node) return [];
  return [
    warning('original-style', {
      step: node.name,
      at,
      subject: 'defineConfig',
      message: "This hook is from 'comptex/original', but the config does not have the original's reading.",
      suggestion: "Wrap the config in the defineConfig of 'comptex/original'.",
    }),
  ];
}

/** Each of the original's hooks that chooses a login has this part in its model. */
function choosesOriginalLogin(hook: unknown): boolean {
  return hook === mentioning.login || (originOf(hook)?.args.flat().some(choosesOriginalLogin) ?? false);
}

function findIgnoredLoginRule({ name, step }: StepNode): Finding[] {
  if (!step.account?.login || !hookKeys.some((key) => choosesOriginalLogin(step[key]))) return [];
  return [
    warning('original-style', {
      ...{ step: name, at: 'account.login', subject: 'login' },
      message: "The hooks of 'comptex/original' choose a login in the original's way, and ignore account.login.",
      suggestion: 'Remove it. For a login of your own, set v.supannAliasLogin in a hook before them.',
    }),
  ];
}

/** They take values in any form. */
const neutralHooks = ['addAttrs', 'mutate_v'];

const plainCalls = (hookCalls: HookCall[]): HookCall[] => hookCalls.filter(({ name, isWrapped }) => name && !isWrapped);

/** Under the original's reading. `written` has the steps from before it, since it wraps every hook. */
function findPlainHooks({ name: step }: StepNode, written: Record<string, Step>): Finding[] {
  return hookKeys.flatMap((at) =>
    plainCalls(summarizeHook(written[step]?.[at]).hookCalls)
      .filter(({ name }) => !neutralHooks.includes(name!))
      .map(({ name }) =>
        warning('original-style', {
          ...{ step, at, subject: name },
          message: `This ${name} is from 'comptex': it has another contract than the original's, and expects dates as text.`,
          suggestion: "Import it from 'comptex/original'.",
        }),
      ),
  );
}

export function findOriginalCalls(workflow: Workflow, site: SiteFacts, config: Config): Finding[] {
  const { nodes } = workflow;
  const unread = nodes.flatMap((node) => [...findUnreadAddress(node, site), ...findIgnoredLoginRule(node)]);
  if (hasOriginalReading(config)) return [...nodes.flatMap((node) => findPlainHooks(node, config.steps)), ...unread];

  const inStep = (node: StepNode, at: HookKey): Finding[] =>
    plainCalls(node.hooks[at].hookCalls)
      .flatMap((hookCall) => [...ofCall(hookCall, workflow, node, site)])
      .map((remark) => warning('original-style', { step: node.name, at, ...remark }));
  const calls = nodes.flatMap((node) => hookKeys.flatMap((at) => inStep(node, at)));
  return [...findUnwrappedConfig(workflow), ...calls, ...unread];
}
