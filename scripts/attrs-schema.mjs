// The JSON Schema of attrs, from the types and doc comments of elements/model/attr.ts.
import { fileURLToPath } from 'node:url';
import {
  createFormatter,
  createParser,
  createProgram,
  DEFAULT_CONFIG,
  LiteralType,
  SchemaGenerator,
  UnionType,
} from 'ts-json-schema-generator';

/** In a patch, `null` removes an option. Elsewhere it reads as an absent one. */
function orNull({ description, ...option }) {
  if (option.$ref || option.anyOf) return { description, anyOf: [...(option.anyOf ?? [option]), { type: 'null' }] };
  if (option.type) option.type = [option.type, 'null'].flat();
  option.enum &&= [...option.enum, null];
  return { description, ...option };
}

/** `keyof typeof builtInTypes` wants only the table's keys, but the generator's own parser would read its functions too. */
function keysOfValue(checker) {
  return {
    supportsNode: (node) => node.pos >= 0 && node.getText().startsWith('keyof typeof '),
    createType: ({ type }) =>
      new UnionType(
        checker
          .getTypeFromTypeNode(type)
          .getProperties()
          .map(({ name }) => new LiteralType(name)),
      ),
  };
}

function createGenerator(path) {
  const config = { ...DEFAULT_CONFIG, path, functions: 'hide', skipTypeCheck: true };
  const program = createProgram(config);
  const parser = createParser(program, config, (chain) => chain.addNodeParser(keysOfValue(program.getTypeChecker())));
  return new SchemaGenerator(program, parser, createFormatter(config), config);
}

/** The name of a generic type must be escaped in a `$ref`, which not every tool reads back. */
function withPlainNames(schema) {
  const names = { number: 'NumberFromAttr', string: 'DayFromAttr' };
  return JSON.parse(JSON.stringify(schema).replace(/BoundFromAttr(?:<|%3C)(\w+)(?:>|%3E)/g, (_, type) => names[type]));
}

export function attrsSchema() {
  const path = fileURLToPath(new URL('../elements/model/attr.ts', import.meta.url));
  const generator = createGenerator(path);
  const [attrs, labels] = ['Attrs', 'StepLabels'].map((type) => withPlainNames(generator.createSchema(type)));
  const { Attrs, ...definitions } = { ...attrs.definitions, ...labels.definitions };
  // An author gives a function there. Its text form only travels from the backend to the browser.
  delete definitions.Attr.properties.oneOf_async;
  // JSON has no `undefined`, so there the empty choice is `null` or `''`.
  definitions.Choice.properties.const = orNull(definitions.Choice.properties.const);
  definitions.Choice.required = ['const'];
  for (const { properties } of [definitions.Attr, definitions.UiOptions, definitions.AttrLabels]) {
    for (const [name, option] of Object.entries(properties)) properties[name] = orNull(option);
  }
  return { $schema: attrs.$schema, title: 'Comptex attrs', ...Attrs, definitions: { Attrs, ...definitions } };
}
