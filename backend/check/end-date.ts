// `actions.endAfter` only sets a value: the directory must have a place for it, and a later hook must write it.
import { warning, type Finding } from './finding.ts';
import type { HookCall } from './hooks.ts';
import { savesValues, type SiteFacts } from './uses.ts';
import { hookCallsOf, isOnward, reachedFrom, type Workflow } from './workflow.ts';

export const maySave = (hookCall: HookCall): boolean =>
  savesValues(hookCall) || Boolean(hookCall.source?.passesValuesOn);

export function findIdleEndDates(workflow: Workflow, { endAttrName }: SiteFacts): Finding[] {
  return workflow.nodes.flatMap((node) => {
    const { hookCalls } = node.hooks.action_post;
    const index = hookCalls.findIndex(({ name }) => name === 'endAfter');
    if (index < 0) return [];
    const place = { step: node.name, at: 'action_post', subject: 'endAfter' };
    if (!endAttrName) {
      return warning('idle-hook', {
        ...place,
        message: 'endAfter sets the end date, which has no place in the directory, so each submit fails.',
        suggestion: "Map endDate in ldap.attributes, as in { name: 'shadowExpire', converter: converters.days }.",
      });
    }
    const ahead = [...reachedFrom(workflow, [node], isOnward)].slice(1);
    if ([...hookCalls.slice(index), ...ahead.flatMap(hookCallsOf)].some(maySave)) return [];
    return warning('idle-hook', {
      ...place,
      message: 'endAfter sets the end date, but no hook after it writes the account, which then never ends.',
      suggestion: 'Put it before createCompte or modifyAccount.',
    });
  });
}
