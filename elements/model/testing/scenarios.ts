// Random steps, stored values and edits. A scenario is a function of its seed, so a failure can be replayed.
import { uiTypes } from '../built-in-types.ts';
import { allColumns, listDeclarations, mapAttrs } from '../declarations.ts';
import { planOf } from '../plan.ts';
import { readValue } from '../read.ts';
import { isScalar } from '../values.ts';
import { jpeg, pdf, png } from './files.ts';
import { context, patch } from './forms.ts';

/** Mulberry32. */
export function createRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  function next() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  const below = (count) => Math.floor(next() * count);
  const chance = (odds) => next() < odds;
  return {
    below,
    chance,
    pick: (list) => list[below(list.length)],
    some: (list, odds) => list.filter(() => chance(odds)),
    times: (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index)),
  };
}

const text = {
  right: ['abc', ' abc ', 'Zoe\u0301', 'xy', 42],
  wrong: [' a\nb', 'a\0', 'A very long text! ', ['abc', ' xy']],
};
const picked = { right: ['a', 'b', 1, '1'], wrong: ['z', ' z '] };
const day = {
  right: ['2026-06-20', '2026-07-01T00:00:00.000Z', new Date('1981-04-01')],
  wrong: ['2023-02-30', 'soon'],
  limits: [{ minDate: '+0D' }, { maxDate: '+1EY' }, { minDate: new Date('2026-06-25') }],
};
const photo = { right: [jpeg(284, 355)], wrong: [jpeg(10, 10), pdf], limits: [{ format: 'image/jpeg' }] };
const password = { right: [' pass word ', 'secret'], wrong: [7], limits: [{ minlength: 8 }] };
const phoneLimits = [{ format: 'phone' }];

/** By uiType: inputs that its reader takes or refuses, and restrictions that some of the first break. */
const kinds = {
  text: {
    ...text,
    limits: [
      { pattern: '[a-z]+' },
      { minlength: 3 },
      { maxlength: 3 },
      { allowedChars: '\\p{L}' },
      { allowList: true },
    ],
  },
  textarea: { right: ['a\r\nb ', 'abc'], wrong: ['a\0'], limits: [{ maxlength: 2 }] },
  email: { right: ['jo@example.org', ' al@example.org '], wrong: ['nope '] },
  url: { right: ['https://example.org/a'], wrong: ['javascript:void(0)'] },
  password,
  newPassword: password,
  digits: { right: ['007', '1 2'], wrong: ['1a'], limits: [{ minlength: 3 }] },
  integer: { right: [0, '0', '12', -3], wrong: [1.5, 'x'], limits: [{ min: 0 }, { max: 0 }] },
  number: { right: ['3,5', 0, 2.25], wrong: ['1e'], limits: [{ max: 3 }] },
  checkbox: { right: [true, true, false, 'TRUE', 'FALSE'], wrong: ['maybe'] },
  checkboxes: { right: [['a'], ['b', 'a', 'b'], [1, 'b'], 'a'], wrong: [['a', 'z']], limits: [{ maxlength: 1 }] },
  radio: picked,
  select: picked,
  autocomplete: picked,
  date: day,
  dateThreeInputs: day,
  datetime: { right: ['2026-06-15T10:00+02:00', new Date(0)], wrong: ['2026-06-15T10:00'], limits: day.limits },
  phone: { right: ['01.99.00.12.34', '+44 20 7946 0123'], wrong: ['12'], limits: phoneLimits },
  frenchMobilePhone: { right: ['06 39 98 12 34'], wrong: ['01 99 00 12 34'], limits: phoneLimits },
  frenchPostalCode: { right: ['75 005'], wrong: ['7500'] },
  siret: { right: ['123 456 789 00007'], wrong: ['12345678900008'] },
  postalAddress: { right: ['1 rue Haute \n75005 Paris\nFrance'], wrong: ['Paris'] },
  photoUpload: photo,
  cameraSnapshot: photo,
  fileUpload: { right: [pdf, png], wrong: ['hello'], limits: [{ acceptedMimeTypes: ['image/*'] }] },
  iframe: { right: ['https://example.org/terms'], wrong: ['x'] },
  homonym: { right: ['jdoe'], wrong: [{ uid: 'jdoe' }] },
  queryParamForActionPre: { right: ['jdoe'], wrong: ['a\nb'] },
};

/** By uiType: checks for an `if`, that some of its inputs pass. */
const tests = {
  text: [{ pattern: '[a-z]+' }, { min: 1 }],
  integer: [{ min: 5 }, { min: -5, max: 0 }],
  number: [{ max: 3 }],
  date: [{ minDate: '+10D' }, { maxDate: new Date('2026-06-25') }],
  select: [{ pattern: '[ab]' }],
  checkboxes: [{ pattern: 'b' }],
};

const singleTypes = uiTypes.filter((uiType) => !['array', 'tab', 'section', 'checkboxes'].includes(uiType));
const commonTypes = ['text', 'radio', 'select', 'checkbox', 'date', 'integer'];
const locks = ['hidden', 'readOnly', 'toUserOnly', 'readOnly_ifNotEmpty'];
const leniencies = ['optional_ifEmpty', 'allowUnchangedValue', 'ignoreInvalidExistingValue'];
const blanks = ['', '  ', null, []];
const misshapen = [{ $ne: 1 }, { toString: 1 }, [['a']], true];

function drawSingle(random) {
  const uiType = random.pick(random.chance(0.5) ? commonTypes : singleTypes);
  const attr = { uiType, ...(random.chance(0.4) && random.pick(kinds[uiType].limits ?? [{}])) };
  const values = ['a', 'b', 1, ...random.some([undefined], 0.3)];
  return kinds[uiType] === picked ? { ...attr, oneOf: values.map((value) => ({ const: value })) } : attr;
}

const holdsPassword = ({ uiType, items, properties = {} }) =>
  kinds[uiType] === password || [...(items ? [items] : []), ...Object.values(properties)].some(holdsPassword);

function drawFlags(random, shape, odds, lifts = false) {
  const usable = holdsPassword(shape) ? locks.slice(0, 3) : [...locks, ...leniencies];
  const flags = random.some(usable, odds).map((flag) => [flag, !lifts || random.chance(0.5)]);
  return { ...Object.fromEntries(flags), ...(random.chance(0.55) && { optional: !lifts || random.chance(0.7) }) };
}

function drawColumns(random, depth) {
  const column = () => {
    const shape =
      depth < 1 && random.chance(0.1) ? { items: { properties: drawColumns(random, 1) } } : drawSingle(random);
    return { ...shape, ...drawFlags(random, shape, 0.1) };
  };
  const key = random.chance(0.6) && { key: { uiType: 'text', readOnly: true }, id: { uiType: 'text', hidden: true } };
  const [x, y] = [column(), column()];
  if (!x.hidden && !holdsPassword(x) && !x.items && random.chance(0.4)) {
    const z = drawSingle(random);
    const entries = { ...(!holdsPassword(z) && { z }), w: { uiType: 'date', optional: true } };
    if (x.uiType === 'date') entries.w.minDate = { attr: 'x', offset: '+1D' };
    Object.assign(x, { if: random.pick(['truthy', 'falsy', ...(tests[x.uiType] ?? [])]), then: patch(entries) });
  }
  return { ...key, x, y };
}

/** What kind of value an attr holds. All its declarations agree on that. */
function drawShape(random) {
  if (random.chance(0.75)) return drawSingle(random);
  const counts = random.pick([{}, {}, { minlength: 2 }, { maxlength: 2 }]);
  if (random.chance(0.25))
    return { uiType: 'checkboxes', oneOf: ['a', 'b', 1].map((one) => ({ const: one })), ...counts };
  if (random.chance(0.5)) return { uiType: 'array', items: { properties: drawColumns(random, 0) }, ...counts };
  const { oneOf, ...items } = drawSingle(random);
  return { uiType: 'array', items, ...(oneOf && { oneOf }), ...counts };
}

/** `care` is the odds of an input that the uiType's reader takes. */
export function drawValue(random, attr, care) {
  const columns = Object.entries(allColumns(attr.items?.properties ?? {}));
  const drawRow = () => ({
    ...Object.fromEntries(columns.map(([name, column]) => [name, drawValue(random, column, care)])),
    undeclared: 'x',
  });
  if (!random.chance(care) && random.chance(0.5)) return random.pick(blanks);
  if (attr.items) return random.times(3, () => (columns.length ? drawRow() : drawValue(random, attr.items, care)));
  return random.pick(kinds[attr.uiType][random.chance(care) ? 'right' : 'wrong']);
}

/** The cells of a row that a person can fill. */
function drawCells(random, columns, row, care, odds) {
  const open = Object.entries(allColumns(columns)).filter(([name, column]) => {
    const isFixed = column.hidden || column.readOnly || column.toUserOnly || /iframe|queryParam/.test(column.uiType);
    return !isFixed && !(column.readOnly_ifNotEmpty && row[name] !== undefined);
  });
  const cells = random.some(open, odds).map(([name, column]) => [name, drawInput(random, column, row[name], care)]);
  return { ...row, ...Object.fromEntries(cells) };
}

/** What a person can make of a control's content: in a list, items are changed, moved, added and removed. */
export function drawInput(random, attr, current, care) {
  if (!attr.items)
    return random.chance(care) || random.chance(0.8) ? drawValue(random, attr, care) : random.pick(misshapen);
  const columns = attr.items.properties;
  const kept = random.some(Array.isArray(current) ? current : [], 0.8);
  const changed = kept.map((one) => (columns ? drawCells(random, columns, one, care, 0.25) : one));
  const added = random.times(2, () =>
    columns ? drawCells(random, columns, {}, care, 0.9) : drawValue(random, attr.items, care),
  );
  const blank = random.chance(0.2) ? [columns ? {} : ''] : [];
  return random.chance(0.5) ? [...changed, ...added, ...blank] : [...blank, ...added, ...changed.reverse()];
}

/** Most days and numbers get a bound from another of their kind, earlier or later, that the browser always has. */
function withBoundsBetween(random, attrs, shapes) {
  const declarations = listDeclarations(attrs).filter(([, { list }]) => !list);
  const mayHide = (name) =>
    declarations.some(([attr, place]) => attr.hidden && (place.name === name || attr.properties?.[name]));
  const kindOf = (name) => /^(date|integer|number)/.exec(shapes.get(name)?.uiType)?.[0].replace('integer', 'number');
  return mapAttrs(attrs, (attr, { name, list }) => {
    const others = [...shapes.keys()].filter((one) => one !== name && kindOf(one) === kindOf(name) && !mayHide(one));
    const other = random.pick(others.filter((one) => planOf(attrs).attrs.has(one)));
    if (list || !attr.uiType || !kindOf(name) || !other) return attr;
    const [options, offset] = kindOf(name) === 'date' ? [['minDate', 'maxDate'], '+1D'] : [['min', 'max'], 1];
    return { ...attr, [random.pick(options)]: { attr: other, ...(random.chance(0.5) && { offset }) } };
  });
}

export function drawScenario(random) {
  const names = ['a', 'b', 'constructor', '{D}d.d', 'e', 'f'].slice(0, 2 + random.below(5));
  const shapes = new Map(names.map((name) => [name, drawShape(random)]));
  // Half of the steps are mostly conditions: otherwise, branches within active branches would be rare.
  const odds = random.pick([
    { root: 0.55, condition: 0.4 },
    { root: 0.25, condition: 0.9 },
  ]);
  const atRoot = names.filter((_, index) => !index || random.chance(odds.root));

  const drawGroup = () => random.pick(['tab', 'section']);

  /** A patch names only later attrs, so there is no cycle. */
  function drawPatch(name, depth) {
    const targets = random.some(names.slice(names.indexOf(name) + 1), 0.6);
    const ignore = random.pick([undefined, undefined, undefined, true, random.some(targets, 0.5)]);
    const entries = targets.map((target) => {
      const isIgnored = ignore === true || ignore?.includes(target);
      return [target, declare(target, depth + 1, !isIgnored && !atRoot.includes(target))];
    });
    const [first, ...others] = entries;
    const inTab = first && !ignore && !atRoot.includes(first[0]) && random.chance(0.1);
    const tab = inTab && [`tab${depth}${name}`, { uiType: drawGroup(), properties: { [first[0]]: first[1] } }];
    return patch(Object.fromEntries(tab ? [tab, ...others] : entries), ignore);
  }

  function declare(name, depth, creates) {
    const shape = shapes.get(name);
    const attr = { ...(creates && shape), ...drawFlags(random, shape, depth ? 0.16 : 0.12, !creates) };
    if (!creates && shape.items?.properties && !holdsPassword(shape) && random.chance(0.7)) {
      const { properties } = shape.items;
      attr.items = { properties: { ...properties, y: { ...properties.y, hidden: !properties.y.hidden } } };
    }
    if (holdsPassword(shape)) return attr;
    if (!creates && random.chance(0.3)) Object.assign(attr, random.pick(kinds[shape.uiType]?.limits ?? [{}]));
    if (!shape.items?.properties && random.chance(0.2)) attr.default = drawValue(random, shape, 0.9);
    if (depth > 1) return attr;
    if (shape.oneOf && (creates || random.chance(0.3))) {
      attr.oneOf = shape.oneOf.map((one) => ({ ...one, ...(random.chance(0.6) && drawPatch(name, depth)) }));
    }
    if (random.chance(odds.condition)) {
      const item = shape.items ?? shape;
      const inputs = kinds[item.uiType]?.right ?? [];
      const value = inputs.length ? readValue(random.pick(inputs), item, context) : undefined;
      const named = isScalar(value) ? [{ value }] : [];
      const test = random.pick(['truthy', 'falsy', 'modified', ...named, ...(tests[item.uiType] ?? [])]);
      Object.assign(attr, { if: test, then: drawPatch(name, depth) });
    }
    return attr;
  }

  const declared = atRoot.map((name) => [name, declare(name, 0, true)]);
  const inTab = random.chance(0.3) ? declared.splice(random.below(declared.length), 2) : undefined;
  const tab = inTab && { uiType: drawGroup(), properties: Object.fromEntries(inTab), ...drawFlags(random, {}, 0.15) };
  const stored = random.some(names, 0.65).map((name) => [name, drawValue(random, shapes.get(name), 0.8)]);
  const note = random.chance(0.1) && { note: { uiType: 'section', description: 'Read this.' } };
  return {
    attrs: withBoundsBetween(random, { ...Object.fromEntries(declared), ...(tab && { tab }), ...note }, shapes),
    stored: { ...Object.fromEntries(stored), undeclared: 'x' },
    names,
    shapes,
  };
}

/** No value that is drawn holds it. */
export const MASK = '~mask~';

const maskOf = (mask) => (value) => (Array.isArray(value) ? value.map(() => mask) : mask);

/** The same step, with a `toUser` on some attrs, items and columns. `always` masks even an empty value. */
export function withMasks(random, attrs) {
  const always = maskOf(MASK);
  const masks = [always, (value) => value && always(value), () => undefined, maskOf({ shown: MASK })];
  return mapAttrs(attrs, (attr, { list, isItems, name }) => {
    const isFit = !attr.properties && !attr.items?.properties && !(list && name === 'key');
    const needsCell = list && !isItems && (attr.readOnly_ifNotEmpty || attr.optional_ifEmpty);
    return isFit && !needsCell && random.chance(0.3) ? { ...attr, toUser: random.pick(masks) } : attr;
  });
}
