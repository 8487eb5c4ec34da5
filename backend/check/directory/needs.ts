// What the steps of a config ask of its directory.
import { attrNames } from '../../../elements/model/index.ts';
import type { AclRule } from '../../acl/index.ts';
import { typeOf } from '../../directory/attribute-names.ts';
import { flavourOf } from '../../directory/flavours/flavour.ts';
import type { NumberOptions } from '../../features/numbers/allocate.ts';
import { everyAclOf, type Step } from '../../step.ts';
import { collects, declarationsOf } from '../carried.ts';
import { addedBy } from '../dropped.ts';
import { groupWriters, type HookCall, makesAccount, runs } from '../hooks.ts';
import { hasOpener, openers, stepsUpTo } from '../openers.ts';
import { readSource, type Source } from '../source.ts';
import { hookKeys, type StepNode, type Workflow } from '../workflow.ts';
import type { Server } from './server.ts';

export interface Need {
  step: string;
  /** The key of the step. */
  at: string;
}

export interface AccountWrite extends Need {
  creates: boolean;
  /** It touches only the account that the step makes. */
  isOnNewAccount: boolean;
  branch: string;
  /** What narrows the existing accounts that the step acts on. */
  reach: Pick<Step, 'search_filter' | 'exclude_groups'>;
  objectClasses: string[];
  /** The config key that gives them. */
  classesKey: string;
  /** The attrs that it is known to write, but for the password. */
  attrNames: string[];
  setsPassword: boolean;
  /** The owner gives the current password, and can then make the change themselves. */
  hasCurrentPassword?: boolean;
  /** The site's functions that may give other values. */
  unseen: Source[];
  /** A hook only acts like a ready-made one, and may give more. */
  isWrapped: boolean;
}

export interface Needs {
  accounts: AccountWrite[];
  /** `name` is absent when a function gives it. */
  groups: (Need & { name?: string; use: 'addToGroups' | 'removeFromGroups' | 'acl' | 'exclusion' })[];
  numbers: (Need & { attribute: string; counter?: { dn: string; attribute: string } })[];
  /** The steps that look for duplicates, with the attrs that they have. */
  duplicates: (Need & { attrNames: string[] })[];
  /** The site's hooks that call `req.directory` to write. */
  ownWrites: Need[];
  /** The attrs that some step names. */
  attrNames: Set<string>;
}

export const attributeOf = ({ people }: Server, attrName: string): string => typeOf(people.attributeOf(attrName));

export const requestAttributeOf = ({ config }: Server): string => config.requestAttribute ?? 'description';

const calls = ({ source }: HookCall, pattern: RegExp): boolean => !!source?.calls.some((call) => pattern.test(call));

const asksForDuplicate = (node: StepNode): boolean =>
  attrNames(node.attrs).some((name) => declarationsOf(node, name).some(({ uiType }) => uiType === 'homonym'));

function accountWrites(
  { people, config }: Server,
  workflow: Workflow,
  node: StepNode,
  need: Need,
  hookCalls: HookCall[],
): AccountWrite[] {
  const { account, attrs_override } = node.step;
  const passed = stepsUpTo(workflow, node);
  const keptBy = (one: StepNode): string[] =>
    attrNames(one.attrs).filter((name) => declarationsOf(one, name).some(({ toUserOnly }) => !toUserOnly));
  // The other hooks get the values as an earlier step has left them.
  const kept = need.at === 'action_post' ? keptBy(node) : passed.flatMap(keptBy);
  const isChanged = (name: string): boolean =>
    passed.some((one) => collects(one, name) || addedBy(one, people).includes(name));
  const writable = (names: string[]): string[] =>
    [...new Set(names)].filter((name) => people.writableAttrNames.includes(name));
  const newBranch = account?.branch ?? flavourOf(config).usualBranch(people.base.people);
  const ofExisting = openers.filter((name) => !name.startsWith('createCompte'));
  const isOnNewAccount =
    hookCalls.some(makesAccount) && !hasOpener(workflow, node, ofExisting) && !passed.some(asksForDuplicate);
  const change: AccountWrite = {
    ...need,
    creates: false,
    isOnNewAccount,
    branch: isOnNewAccount ? newBranch : people.base.people,
    reach: node.step,
    objectClasses: account?.objectClasses ?? config.objectClasses ?? ['inetOrgPerson'],
    classesKey: account?.objectClasses ? `steps.${node.name}.account.objectClasses` : 'ldap.objectClasses',
    attrNames: [],
    setsPassword: false,
    isWrapped: hookCalls.some(({ isWrapped }) => isWrapped),
    unseen: [
      ...hookCalls.flatMap(({ source }) => source ?? []),
      ...(attrs_override ? [readSource(attrs_override)] : []),
    ],
  };
  const writes: AccountWrite[] = [];
  if (hookCalls.some(makesAccount)) {
    writes.push({
      ...change,
      creates: true,
      isOnNewAccount: true,
      branch: newBranch,
      attrNames: writable([...kept, ...addedBy(node, people), 'cn', 'displayName']),
      setsPassword: kept.includes('userPassword'),
    });
  }
  if (hookCalls.some((one) => runs(one, 'modifyAccount') || calls(one, /^people\d*\.update$/))) {
    writes.push({ ...change, attrNames: writable([...kept.filter(isChanged), ...addedBy(node, people)]) });
  }
  if (hookCalls.some((one) => runs(one, 'expireAccount')) && people.endAttrName) {
    writes.push({ ...change, attrNames: writable([people.endAttrName]) });
  }
  if (hookCalls.some((one) => runs(one, 'setPassword') || calls(one, /^directory\d*\.setPassword$/))) {
    writes.push({
      ...change,
      setsPassword: true,
      hasCurrentPassword: hookCalls.some((one) => runs(one, 'checkPassword')),
    });
  }
  return writes;
}

function groupsRead({ name: step, step: options }: StepNode): Needs['groups'] {
  const inRules = everyAclOf(options).flatMap((acl) => (acl as { writtenRule?: AclRule }).writtenRule?.group ?? []);
  const excluded = [options.exclude_groups ?? []].flat();
  return [
    ...inRules.map((name) => ({ step, at: 'acls', name, use: 'acl' as const })),
    ...excluded.map((name) => ({ step, at: 'exclude_groups', name, use: 'exclusion' as const })),
  ];
}

export function needsOf(server: Server, workflow: Workflow): Needs {
  const needs: Needs = { accounts: [], groups: [], numbers: [], duplicates: [], ownWrites: [], attrNames: new Set() };
  for (const node of workflow.nodes) {
    const names = attrNames(node.attrs);
    for (const name of [...names, ...addedBy(node, server.people)]) needs.attrNames.add(name);
    needs.groups.push(...groupsRead(node));
    if (asksForDuplicate(node)) {
      needs.duplicates.push({ step: node.name, at: 'attrs', attrNames: names });
    }
    for (const at of hookKeys) {
      const [need, { hookCalls }] = [{ step: node.name, at }, node.hooks[at]];
      needs.accounts.push(...accountWrites(server, workflow, node, need, hookCalls));
      for (const hookCall of hookCalls) {
        const [given, options] = hookCall.args;
        if (runs(hookCall, 'createCompteSafe')) needs.duplicates.push({ ...need, attrNames: names });
        if (calls(hookCall, /^directory\d*\.(add|modify|remove)$/)) needs.ownWrites.push(need);
        if (runs(hookCall, ...groupWriters)) {
          const use = runs(hookCall, 'addToGroups') ? 'addToGroups' : 'removeFromGroups';
          for (const name of [given].flat())
            needs.groups.push({ ...need, use, name: typeof name === 'string' ? name : undefined });
        }
        if (hookCall.name === 'allocateNumber') {
          const [attribute, { counter }] = [attributeOf(server, String(given)), options as NumberOptions];
          needs.numbers.push({
            ...need,
            attribute,
            counter: typeof counter === 'string' ? { dn: counter, attribute } : counter,
          });
        }
      }
    }
  }
  return needs;
}
