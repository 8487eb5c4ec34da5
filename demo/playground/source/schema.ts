// Looks things up in the package's JSON Schema.
import type { Pane } from './setup.ts';

export interface Schema {
  $ref?: string;
  description?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  pattern?: string;
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  definitions?: Record<string, Schema>;
}

declare global {
  /** dist/attrs.schema.json, put in by the build. */
  const ATTRS_SCHEMA: Schema;
}

const definitionNames = { attrs: 'Attrs', labels: 'StepLabels', translations: 'Translations' };

/** They are keys of a step and of a config, which the package's schema does not describe. */
const optionsSchema: Schema = {
  type: 'object',
  additionalProperties: false,
  properties: {
    tabs_as_pages: {
      type: 'boolean',
      description:
        'A key of the step: each tab is a page, with Next and Back. `review`, in the labels, adds a page to check the answers.',
    },
    country: {
      type: 'string',
      pattern: '^[A-Z]{2}$',
      description: 'A key of the config: where phone numbers and addresses are from, like `CH`. The default is `FR`.',
    },
  },
};

/** Values have no schema of their own: they depend on the attrs. */
export function schemaOf(pane: Exclude<Pane, 'values'>, { definitions }: Schema): Schema {
  if (pane === 'options') return optionsSchema;
  return { $ref: `#/definitions/${definitionNames[pane]}`, definitions };
}

/** The plain schemas that one stands for, through `$ref` and `anyOf`. */
export function variantsOf(schema: Schema, root: Schema): Schema[] {
  if (schema.$ref) return variantsOf(root.definitions![schema.$ref.split('/').at(-1)!]!, root);
  return schema.anyOf?.flatMap((one) => variantsOf(one, root)) ?? [schema];
}

export function schemaAt(root: Schema, path: string[]): Schema | undefined {
  let schema: Schema | undefined = root;
  for (const key of path) {
    const variants: Schema[] = schema ? variantsOf(schema, root) : [];
    schema = variants.flatMap(({ properties = {}, additionalProperties, items }) =>
      Object.hasOwn(properties, key) ? properties[key]! : additionalProperties || items || [],
    )[0];
  }
  return schema;
}

export function optionsOf(schema: Schema, root: Schema): Record<string, Schema> {
  return Object.assign({}, ...variantsOf(schema, root).map(({ properties }) => properties));
}

export function typesOf(schema: Schema, root: Schema): string[] {
  const types = variantsOf(schema, root).flatMap(({ type }) => type ?? []);
  return [...new Set(types)].filter((type) => type !== 'null');
}

/** The values that the schema names. */
export function valuesOf(schema: Schema, root: Schema): unknown[] {
  const named = variantsOf(schema, root).flatMap((one) => one.enum ?? one.const ?? []);
  return [...named, ...(typesOf(schema, root).includes('boolean') ? [true, false] : [])].filter((one) => one !== null);
}

const typeNames: Record<string, string> = { string: 'text', array: 'list' };

/** As in `text or number`. */
export function typeText(schema: Schema, root: Schema): string {
  return typesOf(schema, root)
    .map((type) => typeNames[type] ?? type)
    .join(' or ');
}
