// A step as one browser has it, once `toUser` has run. The server judges a submission on that same view, so that the
// two agree, and only then puts the stored values back behind the masks.
import type { Attr, Attrs, Values } from './attr.ts';
import { asList, type Baseline, type ViewedAttr } from './check.ts';
import { activePatches, answerPassing, isTruthy, OTHER_ANSWER, passes } from './conditions.ts';
import { mapAttrs, patchesOf } from './declarations.ts';
import type { FieldState } from './field-state.ts';
import { Form } from './form.ts';
import { inventoryOf } from './inventory.ts';
import { maskValue, namesWithToUser } from './masks.ts';
import { overlay } from './overlay.ts';
import { findConcealed } from './reach.ts';
import type { CheckContext } from './reader.ts';
import { unmask, type Mask } from './unmask.ts';
import { isEmpty, sameValue, valueIn } from './values.ts';

export interface View {
  attrs: Attrs;
  opened: Values;
  masks: Map<string, Mask>;
}

function findMasks(attrs: Attrs, baseline: Baseline): Map<string, Mask> {
  const { context, openedValues: v } = baseline;
  const { declarations, secrets } = inventoryOf(attrs);
  const concealed = findConcealed(attrs, baseline);
  const form = new Form(attrs, { context, opened: v });
  const masks = new Map<string, Mask>();
  for (const name of namesWithToUser(attrs)) {
    if (concealed.has(name) || secrets.includes(name) || !declarations.has(name)) continue;
    const now = form.get(name);
    const stored = now ? now.opened : valueIn(v, name);
    const declared = declarations.get(name)!;
    const shown = maskValue(now?.attr.toUser ? [{ toUser: now.attr.toUser }, ...declared] : declared, name, stored, v);
    // A value that `ignoreInvalidExistingValue` has dropped could still be sent, for another branch.
    if (!sameValue(shown, stored) || stored !== valueIn(v, name)) masks.set(name, { name, shown, stored });
  }
  return masks;
}

/** A value that the attr's rules take as they take the stored one, and that tells no more than their outcome does. */
function standInFor(declarations: Attr[], stored: unknown, context: CheckContext): unknown {
  if (isEmpty(stored)) return '';
  const hasRules = (attr: Attr): unknown =>
    attr.if || patchesOf(attr).length || attr.readOnly_ifNotEmpty || attr.optional_ifEmpty;
  if (!declarations.some(hasRules)) return undefined;
  const whole: Attr = Object.assign({}, ...declarations);
  const tests = declarations.flatMap(({ if: test }) => (typeof test === 'object' && test) || []);
  const standIns = asList(stored).map((one) => {
    const passed = tests.filter((test) => passes(whole, test, one, context));
    const isNamed =
      passed.some(({ value }) => value !== undefined) ||
      declarations.some(({ oneOf }) => activePatches({ oneOf }, one, false, context).length > 0);
    if (isNamed || !isTruthy(whole, one)) return one;
    return passed.length ? answerPassing(passed) : OTHER_ANSWER;
  });
  return Array.isArray(stored) ? [...new Set(standIns)] : standIns[0];
}

/** Lets a mask pass every check while it is unchanged, in the items and cells that have one too. */
function lettingMasksPass(attr: Attr, declarations: Attr[], inMask = false): Attr {
  const isMasked = inMask || declarations.some(({ toUser }) => toUser);
  const items = declarations.flatMap((one) => one.items ?? []);
  const columns = Object.entries(attr.properties ?? {}).map(([name, column]) => {
    const all = declarations.flatMap(({ properties = {} }) => valueIn(properties, name) ?? []);
    return [name, column && lettingMasksPass(column, all, isMasked)];
  });
  return {
    ...attr,
    ...(isMasked && { allowUnchangedValue: true }),
    ...(attr.items && { items: lettingMasksPass(attr.items, items, isMasked) }),
    ...(attr.properties && { properties: Object.fromEntries(columns) }),
  };
}

/** On the server, a site's functions read the stored values. */
function withStoredValues(attr: Attr, own: Mask | undefined, masks: Mask[], stored: Values): Attr {
  const { validator, computeValue } = attr;
  function unmasked(v: Values): Values {
    const unchanged = masks.filter(({ name, shown }) => sameValue(shown, v[name]));
    return overlay(v, new Map(unchanged.map((one) => [one.name, () => one.stored])));
  }
  function compute(v: Values, attrs: Attrs): unknown {
    const value = computeValue!({ ...unmasked(v) }, attrs);
    return own && sameValue(value, own.stored) ? own.shown : value;
  }
  return {
    ...attr,
    ...(validator && { validator: (value, _opened, v) => validator(value, stored, unmasked(v)) }),
    ...(computeValue && { computeValue: compute }),
  };
}

export function viewOf(attrs: Attrs, stored: Values, context: CheckContext): View {
  const masks = namesWithToUser(attrs).length ? findMasks(attrs, { context, openedValues: stored }) : new Map();
  if (!masks.size) return { attrs, opened: stored, masks };
  const all: Mask[] = [...masks.values()];
  const { declarations } = inventoryOf(attrs);

  const viewed = mapAttrs(attrs, (declared, { name, list }): ViewedAttr => {
    const mask: Mask | undefined = list ? undefined : masks.get(name);
    const attr = withStoredValues(declared, mask, all, stored);
    if (!mask) return attr;
    return {
      ...lettingMasksPass(attr, declarations.get(name)!),
      standsFor: standInFor(declarations.get(name)!, mask.stored, context),
      ignoreInvalidExistingValue: undefined,
      // It would replace a stored value whose mask is blank.
      ...(!isEmpty(mask.stored) && { default: undefined }),
    };
  });
  const opened = { ...stored, ...Object.fromEntries(all.map(({ name, shown }) => [name, shown])) };
  return { attrs: viewed, opened, masks };
}

/** The fields of a submission, judged as the browser judged them, with the stored values in place of masks. */
export function submittedFields(attrs: Attrs, stored: Values, body: Values, context: CheckContext): FieldState[] {
  const { attrs: viewed, opened, masks } = viewOf(attrs, stored, context);
  const fields = new Form(viewed, { context, opened, submitted: body }).fields();
  return fields.map((field) => {
    const { name, attr, modified, problems } = field;
    const mask = masks.get(name);
    if (!mask || problems.length) return field;
    const value = modified ? unmask(attr, field.value, mask, { context, openedValues: opened }) : mask.stored;
    return { ...field, value, opened: mask.stored, modified: modified && !sameValue(value, mask.stored) };
  });
}
