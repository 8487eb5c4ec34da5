// Options that are each well formed, but that cannot do together what their author meant.
import { advised, type Conflict } from './advice.ts';
import type { Attr, Attrs } from './attr.ts';
import { uiTypes } from './built-in-types.ts';
import { isLocked } from './check.ts';
import { patchesOf, type Place } from './declarations.ts';
import { inventoryOf } from './inventory.ts';
import { areCrossed, inBoundsFromAttrs, whyNeverHolds } from './limits.ts';
import { planOf } from './plan.ts';
import type { AttrProblem } from './problems.ts';
import { compilePattern } from './read.ts';
import { declarationsIn, scopedDeclarations, type Declaration } from './scopes.ts';
import { editDistance } from './spelling.ts';
import { declarationOf, isGroup, isPassword, isSection, isTab, uiTypeOf } from './ui-type.ts';
import { isRecord } from './values.ts';

export const locks: (keyof Attr)[] = ['hidden', 'readOnly', 'readOnly_ifNotEmpty', 'toUserOnly'];

export const isBuiltIn = (uiType: string): boolean => (uiTypes as readonly string[]).includes(uiType);

/** The built-in names that no page can have taken first. A mistake beside any other must not stop a site that ran. */
export const reservedTypes: string[] = uiTypes.filter((uiType) => !declarationOf({ uiType }).yields);

/** Unlike `isList`, it leaves out `checkboxes`, which a page may have registered. */
const isArray = (attr: Attr): boolean => Boolean(attr.items) || attr.uiType === 'array';

export const groupName = (attr: Attr): string => (isSection(attr) ? 'section' : 'tab');

function* each(attr: Attr, options: (keyof Attr)[], fault: string, advice?: string): Generator<Conflict> {
  for (const option of options) if (attr[option] != null && attr[option] !== false) yield [option, fault, advice];
}

function* inAnyAttr(attr: Attr, { name, patch, isItems }: Place): Generator<Conflict> {
  if (name === '__proto__' || name === 'various' || name.startsWith('$')) {
    yield [undefined, 'An attr cannot be named "various" or "__proto__", or start with "$".'];
  }
  const uiType = uiTypeOf(attr);
  const meant =
    !isBuiltIn(uiType) && reservedTypes.find((known) => known.length > 3 && editDistance(known, uiType) <= 1);
  if (meant) yield ['uiType', 'Unknown uiType.', `Did you mean "${meant}"?`];
  if (isGroup(attr) && !isItems)
    yield* each(
      attr,
      ['toUser'],
      `It hides nothing on a ${groupName(attr)}.`,
      `Put it on the ${groupName(attr)}'s attrs.`,
    );
  if (uiType !== 'homonym' && (attr.uiType || !patch) && typeof attr.homonyms === 'function')
    yield* each(attr, ['homonyms'], 'Only a homonym attr runs it.', 'Add uiType: "homonym".');
  if (areCrossed('number', attr.min, attr.max)) yield ['min', 'It is above max, so no value can pass.'];
  // Fixed days that are crossed have always started, so they are only a warning.
  if (isRecord(attr.minDate) && areCrossed('day', attr.minDate, attr.maxDate))
    yield ['minDate', 'It is after maxDate, so no value can pass.'];
  const why = isRecord(attr.if) && whyNeverHolds(attr.if);
  if (why) yield ['if', `It never holds: ${why}.`, 'All of its parts must hold at once.'];
  if ((attr.minlength ?? 0) > (attr.maxlength ?? Infinity)) {
    yield ['minlength', 'It is above maxlength, so no value can pass.'];
  }
  if (attr.allowedChars && /^[^[\\|(]{2,}$/.test(attr.allowedChars) && !/^.[*+]$/.test(attr.allowedChars)) {
    yield ['allowedChars', 'It must match one character.', `Did you mean "[${attr.allowedChars}]"?`];
  }
  for (const option of ['pattern', 'allowedChars'] as const) {
    const source = attr[option];
    if (source && /\\p\{/i.test(source) && !compilePattern(source).unicode) {
      yield [option, 'With \\p{…}, it must be valid under the u flag:', "remove needless escapes, such as \\'."];
    }
  }
}

function* inList(list: Attr): Generator<Conflict> {
  const uiType = uiTypeOf(list);
  if (uiType !== 'array' && reservedTypes.includes(uiType)) {
    yield ['uiType', `A list's uiType is "array".`, `Put "${uiType}" in items.`];
  }
  yield* each(list, ['min', 'max', 'minDate', 'maxDate'], 'It does nothing on a list.', 'Put it in items.');
  if (list.items?.properties && typeof list.if === 'object' && list.if)
    yield ['if', 'No row can equal a value.', "Use 'truthy', 'falsy' or 'modified'."];
  // The columns themselves have not been checked yet.
  const columns = Object.values(list.items?.properties ?? {}).filter(Boolean);
  const hasKey = columns.some((column) => !column.hidden && isLocked(column, undefined));
  if (!isLocked(list, undefined) && columns.some(({ hidden }) => hidden) && !hasKey) {
    yield ['items', 'Editable rows with a hidden column need a readOnly column, by which to know each row again.'];
  }
  const hasPlainKey = columns.some((column) => !column.hidden && !column.toUser && isLocked(column, undefined));
  if (!isLocked(list, undefined) && columns.some(({ toUser, hidden }) => toUser && !hidden) && !hasPlainKey) {
    yield [
      'items',
      'Editable rows with a toUser column need a readOnly column without it, by which to know each row again.',
    ];
  }
}

function* insideList(attr: Attr, { isItems }: Place): Generator<Conflict> {
  if (attr.uiType === 'homonym' || attr.uiType === 'queryParamForActionPre') {
    yield ['uiType', 'It works as an attr of a step, not inside items.'];
  }
  if (attr.toUser && !isItems) {
    const message = 'It needs the stored cell, which toUser keeps from the browser.';
    yield* each(attr, ['readOnly_ifNotEmpty', 'optional_ifEmpty'], message);
  }
  if (!isItems) return;
  if (patchesOf(attr).length)
    yield [undefined, 'A condition does nothing on items.', 'Put it on the list or on a column.'];
  const misplaced = ['It does nothing on items.', 'Put it on the list or on a column.'] as const;
  yield* each(attr, locks, ...misplaced);
  if (attr.properties) yield* each(attr, ['validator'], ...misplaced);
}

function toProblems({ path }: Place, conflicts: Iterable<Conflict>): AttrProblem[] {
  return [...conflicts].map(([option, fault, advice]) => ({
    path: option ? `${path}.${option}` : path,
    ...(advice ? advised(fault, advice) : { message: fault }),
  }));
}

/** What one declaration shows by itself. */
export function findConflicts(attr: Attr, place: Place): AttrProblem[] {
  return toProblems(place, [
    ...inAnyAttr(attr, place),
    ...(isArray(attr) ? inList(attr) : []),
    ...(place.list ? insideList(attr, place) : []),
  ]);
}

/** The browser never has the stored password, so it could not apply these rules as the server does. */
function* inPassword(attr: Attr, declarations: Attr[]): Generator<Conflict> {
  const message = 'It needs the stored password, which the browser never gets.';
  yield* each(attr, ['optional_ifEmpty', 'readOnly_ifNotEmpty', 'allowUnchangedValue'], message);
  if (attr.if === 'modified' || (attr.if && declarations.some((one) => isLocked(one, undefined))))
    yield ['if', message];
}

function* inPasswordList(column: Attr, hasPatches: boolean): Generator<Conflict> {
  const message = 'It needs the stored list, which the browser never gets since it holds a password.';
  yield* each(column, [...locks, 'optional_ifEmpty', 'allowUnchangedValue'], message);
  if (column.if === 'modified' && hasPatches) yield ['if', message];
}

/** Who sets a cell, and whether the browser gets it, is decided once for all the rows. */
function* inRowPatch({ attr, name, scope, isItems }: Declaration): Generator<Conflict> {
  const advice = 'Declare such a column outside any patch.';
  for (const option of [...locks, 'toUser'] as const) {
    if (attr[option] !== undefined)
      yield [option, 'In a row, a patch cannot hide, mask, lock or unlock a column.', advice];
  }
  if (!isItems && (isTab(attr) || isSection(attr)))
    yield [undefined, `A row cannot hold a ${groupName(attr)}.`, 'List its attrs in the patch itself.'];
  else if (isPassword(attr) || declarationOf(attr).locked)
    yield ['uiType', `In a row, a patch cannot make a column of uiType "${attr.uiType}".`, advice];
  if (isItems || !isWithheld(planOf(scope.attrs).attrs.get(name)?.base ?? {})) return;
  yield [undefined, 'In a row, a patch cannot change a column that is hidden or has toUser.', 'Remove this entry.'];
}

const isWithheld = ({ hidden, toUser }: Attr): boolean => Boolean(hidden || toUser);

function* inRow(declaration: Declaration): Generator<Conflict> {
  const { attr, name, scope, isItems } = declaration;
  if (isItems || !patchesOf(attr).length) return;
  const all = declarationsIn(scope, name);
  if (all.some((one) => isWithheld(one) || one.items?.toUser)) {
    const fault = 'A condition needs the cell, which hidden and toUser keep from the browser.';
    yield [undefined, fault, 'Give the column readOnly: true and uiHidden: true instead.'];
  }
  if (attr.then && !all.some((one) => one.if)) yield ['then', 'It never applies without "if".'];
}

function* inStep({ attr, name, patch, scope }: Declaration): Generator<Conflict> {
  const planned = planOf(scope.attrs).attrs.get(name);
  if (!planned) return;
  const { secrets, concealed } = inventoryOf(scope.attrs);
  const all = declarationsIn(scope, name);
  // The form names an item like `guests.0`.
  const [, listName = ''] = /^(.+?)\.\d+(\.|$)/.exec(name) ?? [];
  if (declarationsIn(scope, listName).some(isArray))
    yield [undefined, `This is also the name of an item of "${listName}".`, 'Rename the attr.'];
  if (attr.then && !all.some((one) => one.if)) yield ['then', 'It never applies without "if".'];
  if (secrets.includes(name) && !concealed.has(name)) yield* inPassword(attr, all);
  const group = planned.isTab ? 'tab' : all.some(isSection) && isGroup(all[0]!) && 'section';
  const changes = (lock: 'hidden' | 'readOnly'): boolean =>
    attr[lock] !== undefined && attr[lock] !== planned.base?.[lock];
  if (patch && group && (planned.base || !isGroup(attr)) && (changes('hidden') || changes('readOnly'))) {
    yield [
      undefined,
      `A patch cannot hide or lock a ${group}.`,
      `Declare the ${group} in the patch, or patch its attrs.`,
    ];
  }
}

/** What shows only beside the attr's other declarations. Throws `AttrsError` on a cycle. */
export function findConflictsAcross(attrs: Attrs): AttrProblem[] {
  const { secrets, concealed } = inventoryOf(attrs);
  /** The path of the last entry of a patch between columns. The items of such an entry are in the patch too. */
  let rowEntry: string | undefined;

  function* conflictsOf(declaration: Declaration): Generator<Conflict> {
    const { attr, name, path, patch, list, scope } = declaration;
    yield* inBoundsFromAttrs(declaration);
    if (!list) return yield* inStep(declaration);
    yield* inRow(declaration);
    if (!rowEntry || !path.startsWith(`${rowEntry}.`)) rowEntry = patch && scope.outer && path;
    if (rowEntry) yield* inRowPatch(declaration);
    if (secrets.includes(list) && !concealed.has(list)) {
      const hasPatches = Boolean(scope.outer) && declarationsIn(scope, name).some((one) => patchesOf(one).length);
      yield* inPasswordList(attr, hasPatches);
    }
  }
  return scopedDeclarations(attrs).flatMap((declaration) => {
    // Finds a cycle among columns, even where no rule reads them.
    planOf(declaration.scope.attrs);
    return toProblems(declaration, conflictsOf(declaration));
  });
}
