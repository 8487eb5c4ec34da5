// What the history keeps of a submit's edits: the names of the attrs, never their values.
import { secretNames, type Attr, type Values } from '../../elements/model/index.ts';
import { defaultOf, inventoryOf, isEmpty, sameValue } from '../../elements/model/internal.ts';
import type { HistoryEntry } from '../store/store.ts';
import { variousOf } from '../values.ts';
import type { SiteStep } from './site.ts';
import type { Visit } from './visit.ts';

/** Whether those who submit a waiting request here decide on it, be it by ACLs or by holding its link. */
export function isModerated({ acls, reject_reason, return_to }: SiteStep): boolean {
  return Boolean(acls || reject_reason || return_to);
}

function editedNames({ attrs, req, v: opened }: Visit, accepted: Values): string[] {
  // The diff leaves passwords out.
  const passwords = secretNames(attrs).filter(
    (name) => accepted[name] && JSON.stringify(accepted[name]) !== JSON.stringify(opened[name]),
  );
  const { declarations } = inventoryOf(attrs);
  // The answer about duplicates is no value of the request.
  const isValue = (name: string): boolean => !declarations.get(name)?.some(({ uiType }) => uiType === 'homonym');
  const isDefault = (name: string, attr: Attr): boolean => sameValue(accepted[name], defaultOf(attr, { context: req }));
  const isLeftAlone = (name: string): boolean =>
    isEmpty(opened[name]) &&
    (accepted[name] === false || !!declarations.get(name)?.some((attr) => isDefault(name, attr)));
  const names = [...Object.keys(variousOf(accepted).diff ?? {}), ...passwords];
  return names.filter((name) => isValue(name) && !isLeftAlone(name));
}

/** `confirmedAddresses` are those whose link or code this submit came with. */
export function changesOf(
  visit: Visit,
  accepted: Values,
  confirmedAddresses: string[],
): Pick<HistoryEntry, 'changed' | 'confirmedAddress'> {
  const { stored, step, v: opened } = visit;
  if (!stored) return {};
  const edited = editedNames(visit, accepted);
  // A correction that changes nothing is worth telling too.
  if (stored.returnedFrom) return { changed: edited };
  // What an applicant's later form is there to ask for is no change.
  const changed = isModerated(step) ? edited : edited.filter((name) => !isEmpty(opened[name]));
  const onlyConfirms = !isModerated(step) && confirmedAddresses.length > 0 && changed.length === edited.length;
  return { ...(changed.length > 0 && { changed }), ...(onlyConfirms && { confirmedAddress: true }) };
}
