import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { uiTypes } from './built-in-types.ts';
import { allColumns, listDeclarations, mapAttrs } from './declarations.ts';
import { Form } from './form.ts';
import { findAttrProblems, secretNames } from './index.ts';
import { browserForm, codesOf, context, formOf, overTheWire, submit, wireOf } from './testing/forms.ts';
import { createRandom, drawInput, drawScenario, drawValue, MASK, withMasks } from './testing/scenarios.ts';
import { isPassword } from './ui-type.ts';
import { isEmpty, sameValue, valueIn } from './values.ts';
import { viewOf } from './view.ts';

const SEEDS = Number(process.env.COMPTEX_SEEDS ?? 1500);

/** Runs the check on each generated step that a site could start with. */
async function forEachScenario(check) {
  let count = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = createRandom(seed);
    const scenario = { ...drawScenario(random), random, edits: [] };
    if (findAttrProblems(scenario.attrs).length) continue;
    count++;
    try {
      await check(scenario);
    } catch (error) {
      const { attrs, stored, edits } = scenario;
      const replay = inspect({ attrs, stored, edits }, { depth: null, breakLength: 160, compact: 6 });
      throw new Error(`Seed ${seed}: ${error.message}\n${replay}`, { cause: error });
    }
  }
  assert.ok(count > SEEDS * 0.8, `only ${count} usable steps`);
  return count;
}

const editableIn = (form) => form.fields().filter(({ locked }) => !locked);

/** One edit, most often of a field in error, as a person would do. False when nothing can be edited. */
function editOnce(form, { random, edits }) {
  const wrong = editableIn(form).filter(({ problems }) => problems.length);
  const field = random.pick(wrong.length && random.chance(0.8) ? wrong : editableIn(form));
  if (!field) return false;
  const input = overTheWire(drawInput(random, field.attr, field.input, 0.85));
  edits.push([field.name, input]);
  form.set(field.name, input);
  return true;
}

/** What the controls hold, before any reading. */
const rawBody = (form) => overTheWire(Object.fromEntries(editableIn(form).map(({ name, input }) => [name, input])));

/** The cells that both sides have: the browser lacks hidden ones, and the server drops `toUserOnly` ones. */
function commonPart(attr, value) {
  const columns = attr.items?.properties;
  if (!columns || !Array.isArray(value)) return value;
  const common = Object.entries(allColumns(columns)).filter(
    ([, column]) => !column.hidden && !column.toUserOnly && !column.readOnly,
  );
  return value.map((row) =>
    common.map(([name, column]) => (column.readOnly_ifNotEmpty ? '' : commonPart(column, row[name]))),
  );
}

function assertSameValues(form, kept, stored) {
  for (const { name, attr, value, locked } of form.fields()) {
    const got = valueIn(kept, name);
    if (attr.toUserOnly && !attr.hidden) assert.equal(got, undefined, name);
    else if (isPassword(attr) && !locked && value === undefined) assert.equal(got, valueIn(stored, name), name);
    else if (!locked)
      assert.ok(sameValue(commonPart(attr, value), commonPart(attr, got)), `${name}: ${inspect([value, got])}`);
    else if (!attr.hidden && !attr.items?.properties && got !== undefined)
      assert.deepEqual(got, valueIn(stored, name), name);
  }
}

const mayIgnoreStored = (attrs, name) =>
  listDeclarations(attrs).some(([attr, place]) => place.name === name && attr.ignoreInvalidExistingValue);

test('the server accepts exactly what the form accepts, and keeps the same values', async (t) => {
  const seen = { accepted: 0, refused: 0, switched: 0, bounded: 0, inRows: 0, uiTypes: new Set(), codes: new Set() };
  await forEachScenario(async (scenario) => {
    const { attrs, stored } = scenario;
    for (const [{ uiType }] of listDeclarations(attrs)) seen.uiTypes.add(uiType);
    const form = browserForm(attrs, stored);
    // The same edits on a form that has every stored value and option.
    const informed = formOf(attrs, stored);
    const firstNames = String(form.fields().map(({ name }) => name));

    for (let turn = 0; turn < 6; turn++) {
      const expected = codesOf(form.errors());
      const raw = await submit(attrs, stored, rawBody(form));
      assert.deepEqual(raw.codes, expected, `raw inputs: ${raw.codes} instead of ${expected}`);
      const shownIn = (one) => one.fields().flatMap(({ name, attr, locked }) => (attr.hidden ? [] : [[name, locked]]));
      assert.deepEqual(shownIn(form), shownIn(informed));

      if (!expected.length) {
        const sent = await submit(attrs, stored, overTheWire(form.submission()));
        assert.deepEqual(sent.codes, [], `the form's submission is refused: ${sent.codes}`);
        assertSameValues(form, sent.v, stored);
        assert.ok(sameValue(sent.v, raw.v), `read twice, values differ: ${inspect([sent.v, raw.v], { depth: null })}`);
      }
      seen[expected.length ? 'refused' : 'accepted']++;
      for (const { attrName, code, path } of form.errors()) {
        seen.codes.add(code);
        if (form.plan.attrs.get(attrName).base?.[code]?.attr) seen.bounded++;
        if (path?.includes('z')) seen.inRows++;
      }
      if (String(form.fields().map(({ name }) => name)) !== firstNames) seen.switched++;
      if (!editOnce(form, scenario)) break;
      informed.set(...scenario.edits.at(-1));
    }
  });

  const total = seen.accepted + seen.refused;
  t.diagnostic(`${seen.accepted} accepted, ${seen.refused} refused, ${seen.switched} in another branch`);
  assert.ok(Math.min(seen.accepted, seen.refused) > total / 4, 'both outcomes are common');
  assert.ok(seen.switched > total / 25, 'edits switch branches');
  assert.ok(
    Math.min(seen.bounded, seen.inRows) > 10,
    `${seen.bounded} bounds broken, ${seen.inRows} in a row's branch`,
  );
  assert.deepEqual(
    uiTypes.filter((uiType) => !seen.uiTypes.has(uiType)),
    [],
  );
  assert.ok(seen.codes.size >= 25, `${seen.codes.size} error codes`);
});

test('under masks too, the server accepts exactly what the form accepts, and never stores a mask', async (t) => {
  const seen = { masked: 0, kept: 0, replaced: 0 };
  await forEachScenario(async (scenario) => {
    // Masks make each scenario slower.
    if (scenario.random.chance(0.5)) return;
    const masked = withMasks(scenario.random, scenario.attrs);
    if (findAttrProblems(masked).length) return;
    const { attrs, stored } = Object.assign(scenario, { attrs: masked });
    const form = browserForm(attrs, stored);
    const { masks } = viewOf(attrs, stored, context);
    if (masks.size) seen.masked++;

    for (let turn = 0; turn < 5; turn++) {
      const expected = codesOf(form.errors());
      const raw = await submit(attrs, stored, rawBody(form));
      assert.deepEqual(raw.codes, expected, `raw inputs: ${raw.codes} instead of ${expected}`);
      if (!expected.length) {
        const sent = await submit(attrs, stored, overTheWire(form.submission()));
        assert.deepEqual(sent.codes, [], `the form's submission is refused: ${sent.codes}`);
        assert.ok(!JSON.stringify([sent.v, sent.various]).includes(MASK), inspect(sent.v, { depth: null }));
        for (const { name, attr, value, modified } of editableIn(form).filter(
          ({ name, attr }) => masks.has(name) && !attr.items,
        )) {
          const wanted = modified ? value : valueIn(stored, name);
          const mayBeDropped = !modified && isEmpty(valueIn(sent.v, name)) && mayIgnoreStored(attrs, name);
          assert.ok(mayBeDropped || sameValue(valueIn(sent.v, name), wanted), `${name}: ${inspect([sent.v, attr])}`);
          seen[modified ? 'replaced' : 'kept']++;
        }
      }
      if (!editOnce(form, scenario)) break;
    }
  });
  t.diagnostic(inspect(seen));
  assert.ok(seen.masked > SEEDS / 8 && Math.min(seen.kept, seen.replaced) > SEEDS / 20, inspect(seen));
});

test('the answer does not depend on a value behind a mask, unless a rule reads it', async () => {
  let changed = 0;
  const count = await forEachScenario(({ attrs: plain, stored, names, random }) => {
    const name = random.pick(names);
    const isOwn = (place) => place.name === name && !place.list;
    const own = listDeclarations(plain).flatMap(([attr, place]) => (isOwn(place) ? attr : []));
    if (own.some((attr) => attr.if || attr.oneOf || attr.items || attr.ignoreInvalidExistingValue)) return;
    const attrs = mapAttrs(plain, (attr, place) => (isOwn(place) ? { ...attr, toUser: () => MASK } : attr));
    changed++;
    assert.deepEqual(wireOf(attrs, { ...stored, [name]: 'one' }), wireOf(attrs, { ...stored, [name]: 'other' }));
  });
  assert.ok(changed > count / 10);
});

test('values added to a body for locked, inactive or undeclared attrs change nothing', async () => {
  await forEachScenario(async (scenario) => {
    const { attrs, stored, names, shapes, random } = scenario;
    const form = browserForm(attrs, stored);
    editOnce(form, scenario);
    const body = rawBody(form);
    const editable = editableIn(form).map(({ name }) => name);
    const extras = names
      .filter((name) => !editable.includes(name))
      .map((name) => [name, drawValue(random, shapes.get(name), 0.8)]);
    const padded = { ...body, ...Object.fromEntries(extras), undeclared: 'y', various: { admin: true }, tab: 'y' };
    assert.deepEqual(await submit(attrs, stored, padded), await submit(attrs, stored, body));
  });
});

test('the answer does not depend on a password, nor on an attr that stays hidden and has no conditions', async () => {
  let changed = 0;
  const count = await forEachScenario(({ attrs, stored, names }) => {
    const declarations = listDeclarations(attrs);
    const isMute = (name) => {
      const own = declarations.filter(([, place]) => place.name === name && !place.list).map(([attr]) => attr);
      return own.every((attr) => attr.hidden && !attr.if && !attr.oneOf);
    };
    const secret = names.filter(
      (name) => !isEmpty(valueIn(stored, name)) && (isMute(name) || secretNames(attrs).includes(name)),
    );
    changed += secret.length;
    const others = Object.entries(stored).filter(([name]) => !secret.includes(name) && name !== 'undeclared');
    assert.deepEqual(wireOf(attrs, stored), wireOf(attrs, Object.fromEntries(others)));
  });
  assert.ok(changed > count / 10);
});

test('a form that followed edits one by one equals a fresh form, and says what changed', async () => {
  await forEachScenario((scenario) => {
    const { attrs, stored, names, shapes, random, edits } = scenario;
    const form = formOf(attrs, stored);
    function edit(name) {
      edits.push([name, drawValue(random, shapes.get(name), 0.6)]);
      return form.set(...edits.at(-1));
    }
    // A locked attr's default shows only in the browser.
    const view = (one) => one.fields().map((field) => (field.locked ? [field.name, field.attr, field.patches] : field));
    // Every attr gets an input, so that a fresh form can take them all at once, as a body.
    names.forEach(edit);

    for (let turn = 0; turn < 6; turn++) {
      const before = new Map(names.map((name) => [name, form.get(name)]));
      const changes = edit(random.pick(names.slice(0, turn + 1)));
      const silent = names.filter((name) => !changes.has(name) && form.get(name) !== before.get(name));
      assert.deepEqual(silent, []);
      const fresh = new Form(attrs, { context, opened: stored, submitted: Object.fromEntries(edits) });
      assert.deepEqual(view(form), view(fresh));
      assert.deepEqual([form.modified, form.editable], [fresh.modified, fresh.editable]);
    }
  });
});

test('an edit touches only its dependents in a form of 3,000 attrs', () => {
  const checked = [];
  const attrs = {};
  for (let index = 0; index < 1000; index++) {
    const watched = (name, options?) => ({
      [name + index]: { default: 'x', validator: () => void checked.push(name + index), ...options },
    });
    const then = { merge_patch_parent_properties: watched('child') };
    Object.assign(attrs, watched('plain'), watched('parent', { if: 'truthy', then }));
  }
  const form = formOf(attrs);
  assert.equal(form.fields().length, 3000);
  const touchedBy = (name, input) => {
    checked.length = 0;
    return [[...form.set(name, input).keys()], [...checked]];
  };
  assert.deepEqual(touchedBy('plain500', 'y'), [['plain500'], ['plain500']]);
  assert.deepEqual(touchedBy('parent500', 'y'), [['parent500'], ['parent500']]);
  assert.deepEqual(touchedBy('parent500', ''), [['parent500', 'child500'], []]);
  assert.deepEqual(touchedBy('parent500', 'z'), [
    ['parent500', 'child500'],
    ['parent500', 'child500'],
  ]);
});
