// An attr that is read-only in one place of a step and editable in another.
import type { AttrWarning } from './advice.ts';
import type { Attr, Attrs } from './attr.ts';
import { isLocked } from './check.ts';
import { listDeclarations, mergeAttr, onlyChanges, patchesOf, type Place } from './declarations.ts';
import { isGroup } from './ui-type.ts';

interface Declaration extends Place {
  written: Attr;
  /** Merged with what it inherits: the locks of its tab or section, and the declarations that apply whenever it does. */
  attr: Attr;
  /** The declarations whose conditions it depends on, outermost first. */
  conditions: Declaration[];
}

function declarationsOf(attrs: Attrs): Declaration[] {
  const all: Declaration[] = listDeclarations(attrs)
    .filter(([, { list }]) => !list)
    .map(([attr, place]) => ({ ...place, written: attr, attr, conditions: [] }));
  const around = (inner: Declaration): Declaration[] => all.filter(({ path }) => inner.path.startsWith(`${path}.`));

  for (const one of all) {
    const tab = around(one).findLast(({ written, patch }) => isGroup(written) && patch === one.patch);
    if (tab) one.attr = mergeAttr({ hidden: tab.attr.hidden, readOnly: tab.attr.readOnly }, one.attr);
    one.conditions = around(one).filter(({ written }) => patchesOf(written).length > 0);
  }
  for (const one of all.filter(({ patch }) => patch)) {
    const held = [undefined, ...one.conditions.map(({ patch }) => patch)];
    const under = held.flatMap(
      (patch) => all.findLast((other) => other.name === one.name && other.patch === patch) ?? [],
    );
    one.attr = [...under, one].reduce<Attr>((merged, { attr }) => mergeAttr(merged, attr), {});
    // It only rewords an attr that another patch creates, and so says nothing of its lock.
    if (!under.length && onlyChanges(one.patch!, one.name) && one.attr.readOnly === undefined)
      one.attr = { hidden: true };
  }
  return all.filter(({ attr }) => !isGroup(attr));
}

const isEditable = ({ attr }: Declaration): boolean => !isLocked(attr, undefined);
const isReadOnly = ({ attr }: Declaration): boolean => !attr.hidden && Boolean(attr.readOnly || attr.toUserOnly);

export function findMixedLocks(attrs: Attrs): AttrWarning[] {
  const all = declarationsOf(attrs);
  const finding = ({ name, path }: Place, message: string, suggestion: string): AttrWarning => ({
    rule: 'mixed-lock',
    path,
    subject: name,
    message,
    suggestion,
  });
  const answeredCondition = (one: Declaration): string | undefined => one.conditions.find(isEditable)?.name;

  function acrossDeclarations(name: string): AttrWarning | [] {
    const own = all.filter((one) => one.name === name);
    for (const locked of own.filter(isReadOnly)) {
      for (const open of own.filter(isEditable)) {
        const both = `"${name}" is read-only here, and editable at attrs.${open.path}.`;
        if (locked.patch === open.patch)
          return finding(locked, `${both} The last one counts for both.`, 'Declare it once.');
        const answer = answeredCondition(locked) ?? answeredCondition(open);
        // The person cannot change a stored value, so a condition on one is safe.
        if (!answer) continue;
        const message = `${both} Whoever fills in the form chooses which, by their answer to "${answer}".`;
        return finding(locked, message, 'Give it the same readOnly in both, or use two attrs.');
      }
    }
    return [];
  }

  const contradictory = listDeclarations(attrs).filter(([attr]) => attr.readOnly && attr.readOnly_ifNotEmpty);
  return [
    ...[...new Set(all.map(({ name }) => name))].flatMap(acrossDeclarations),
    ...contradictory.map(([, place]) =>
      finding(
        place,
        'readOnly_ifNotEmpty makes it editable while it is empty, but readOnly always locks it.',
        'Keep one of the two.',
      ),
    ),
  ];
}
