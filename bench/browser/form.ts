// The form of the benchmark, for the pages and for the server.
import type { Attr, Attrs, Values } from '../../elements/model/index.ts';

export interface FormSize {
  count: number;
  withConditions?: boolean;
  withBounds?: boolean;
}

export interface BenchField {
  name: string;
  title: string;
  kind: 'text' | 'select' | 'date' | 'checkbox';
  value?: string;
  dependsOn?: string;
  isNumber?: boolean;
  /** Its number is at least that field's. */
  atLeast?: string;
}

export const PATTERN = '[A-Za-z ]+';
export const OPTIONS = Array.from({ length: 10 }, (_, index) => `Option ${index + 1}`);

const kinds: BenchField['kind'][] = [...Array(7).fill('text'), 'select', 'date', 'checkbox'];

/**
 * In each ten fields, seven required texts with a pattern, a select of ten, a date and a checkbox.
 * With conditions, the first of each ten starts filled in, and the second is there only while it is.
 * With bounds, the first two of each ten are numbers: the second follows the first, which follows the ten before.
 */
export function fieldsOf({ count, withConditions, withBounds }: FormSize): BenchField[] {
  return Array.from({ length: count }, (_, index) => ({
    name: `f${index}`,
    title: `Field ${index + 1}`,
    kind: kinds[index % 10]!,
    ...(withConditions && index % 10 === 0 && { value: 'a' }),
    ...(withConditions && index % 10 === 1 && { dependsOn: `f${index - 1}` }),
    ...(withBounds &&
      index % 10 < 2 && { value: '1', isNumber: true, atLeast: index ? `f${index - (index % 10 || 10)}` : undefined }),
  }));
}

export function valuesOf(fields: BenchField[]): Values {
  return Object.fromEntries(fields.filter(({ value }) => value).map(({ name, value }) => [name, value]));
}

export function attrsOf(fields: BenchField[]): Attrs {
  const byKind: Record<string, Attr> = {
    text: { pattern: PATTERN },
    select: { optional: true, oneOf: OPTIONS.map((title) => ({ const: title, title })) },
    date: { optional: true, uiType: 'date' },
    checkbox: { optional: true, uiType: 'checkbox' },
  };
  const attrs: Attrs = {};
  for (const { name, title, kind, dependsOn, isNumber, atLeast } of fields) {
    const attr = { title, ...(isNumber ? { uiType: 'digits', min: atLeast ? { attr: atLeast } : 0 } : byKind[kind]) };
    if (!dependsOn) attrs[name] = attr;
    else Object.assign(attrs[dependsOn]!, { if: 'truthy', then: { merge_patch_parent_properties: { [name]: attr } } });
  }
  return attrs;
}

export function jsonSchemaOf(fields: BenchField[]): object {
  const byKind = {
    text: { type: 'string', pattern: `^${PATTERN}$` },
    select: { type: 'string', enum: OPTIONS },
    date: { type: 'string', format: 'date' },
    checkbox: { type: 'boolean' },
  };
  return {
    type: 'object',
    required: fields.filter(({ kind }) => kind === 'text').map(({ name }) => name),
    properties: Object.fromEntries(fields.map(({ name, title, kind }) => [name, { title, ...byKind[kind] }])),
  };
}

export const stepName = ({ count, withConditions, withBounds }: FormSize): string =>
  `form${count}${withConditions ? 'if' : ''}${withBounds ? 'min' : ''}`;
