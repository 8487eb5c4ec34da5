import { Validator, type Schema as ValidatorSchema } from '@cfworker/json-schema';
import { closestName } from 'comptex/model';
import { optionsOf, schemaAt, typeText, valuesOf, variantsOf, type Schema } from '../source/schema.ts';

export interface SchemaProblem {
  path: string;
  message: string;
  isUnknownKey: boolean;
}

const pathOf = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => decodeURI(key).replaceAll('~1', '/').replaceAll('~0', '~'));

function expectation(schema: Schema, root: Schema): string {
  if (schema.pattern) return `Expected a text that matches ${schema.pattern}.`;
  const isEnumerated = variantsOf(schema, root).some((one) => one.enum ?? one.const);
  const values = valuesOf(schema, root).map((value) => JSON.stringify(value));
  if (isEnumerated && values.length < 6) return `Expected ${values.join(' or ')}.`;
  const type = typeText(schema, root);
  return `Expected ${type.startsWith('object') ? 'an' : 'a'} ${type}.`;
}

/** One problem for each wrong value or unknown key. */
export function findSchemaProblems(data: unknown, root: Schema): SchemaProblem[] {
  const { errors } = new Validator(structuredClone(root) as ValidatorSchema, '7', false).validate(data);
  // The validator also blames each parent of a wrong value.
  const places = new Set(errors.map(({ instanceLocation }) => instanceLocation));
  for (const place of [...places]) places.delete(place.slice(0, place.lastIndexOf('/')));
  return [...places].map((place) => {
    const path = pathOf(place);
    const schema = schemaAt(root, path);
    if (schema) return { path: path.join('.'), message: expectation(schema, root), isUnknownKey: false };
    const known = Object.keys(optionsOf(schemaAt(root, path.slice(0, -1)) ?? {}, root));
    const meant = closestName(path.at(-1)!, known);
    const message = meant ? `Unknown option. Did you mean "${meant}"?` : 'Unknown option.';
    return { path: path.join('.'), message, isUnknownKey: true };
  });
}
