// Finds the faults of templates that only a browser knows, by having a step that is out of sight render each one.
import type { Attrs, StepLabels } from 'comptex/model';
import { createStep } from '../page/step.ts';
import type { Pane, PlacedRemark } from '../source/setup.ts';
import { declarationsOf } from './declarations.ts';

/** `variable` is one that this template has, and a step's description has not. */
type Template = [pane: Pane, path: string, source: unknown, variable?: string];

/** A step shows the cause in place of a broken text. This wording of that message tells it from any other. */
const MARK = '\u2063broken:';
const MAX_KEPT = 500;
const faults = new Map<string, Promise<string | undefined>>();

function* templatesOf(attrs: Attrs | undefined, labels: StepLabels): Generator<Template> {
  for (const key of ['description', 'post_scriptum'] as const) yield ['labels', key, labels[key]];
  for (const key of ['accepted', 'added'] as const) yield ['labels', key, labels[key], 'resp'];
  for (const { attr, path, inList } of declarationsOf(attrs)) {
    const { texts_are_vue_template: areTemplates, readOnly__vue_template: ofValue } = attr.uiOptions ?? {};
    yield ['attrs', `${path}.uiOptions.readOnly__vue_template`, ofValue, 'value'];
    const isColumn = inList && !path.endsWith('.items');
    if (areTemplates || isColumn)
      yield ['attrs', `${path}.description`, attr.description, inList ? 'value' : undefined];
    if (!areTemplates) continue;
    for (const [index, { title }] of (attr.oneOf ?? []).entries())
      yield ['attrs', `${path}.oneOf.${index}.title`, title];
  }
}

async function render(description: string): Promise<string | undefined> {
  const translations = { en: { 'comptex.brokenText': `${MARK}{cause}` } };
  const step = createStep({ attrs: {}, values: {}, labels: { description }, options: {}, translations }, 'en');
  step.hidden = true;
  document.body.append(step);
  await step.updateComplete;
  const text = step.shadowRoot!.querySelector('[part~=description]')?.textContent;
  step.remove();
  return text?.split(MARK)[1];
}

function faultOf(source: string, variable?: string): Promise<string | undefined> {
  const template = variable ? `<template v-for="${variable} in [undefined]">${source}</template>` : source;
  if (faults.size > MAX_KEPT) faults.clear();
  if (!faults.has(template)) faults.set(template, render(template));
  return faults.get(template)!;
}

/** `known`: what the rules have found, which is not said twice. */
export async function findBrokenTemplates(
  attrs: Attrs | undefined,
  labels: StepLabels = {},
  known: PlacedRemark[] = [],
): Promise<PlacedRemark[]> {
  const remarks: PlacedRemark[] = [];
  for (const [pane, path, source, variable] of templatesOf(attrs, labels)) {
    if (known.some((one) => one.pane === pane && one.path === path && one.severity === 'error')) continue;
    const message = typeof source === 'string' && /[<{]/.test(source) && (await faultOf(source, variable));
    if (message) remarks.push({ pane, path, message, part: 'value', severity: 'error' });
  }
  return remarks;
}
