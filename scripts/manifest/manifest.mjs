// custom-elements.json: each class whose comment has a `@tag`, as a page that loads the built script sees it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create, ts } from '@custom-elements-manifest/analyzer';
import { litPlugin } from '@custom-elements-manifest/analyzer/src/features/framework-plugins/lit/lit.js';
import { parts, stepTokens, tokens } from './styling.mjs';

const module = 'dist/elements/comptex.js';

function readSources() {
  const paths = readdirSync('elements', { recursive: true }).map((name) => join('elements', name));
  return paths
    .filter((path) => path.endsWith('.ts') && !/\.test\.ts$|\btesting\b/.test(path))
    .sort()
    .map((path) => ({ path, text: readFileSync(path, 'utf8') }));
}

function analyse(sources) {
  const modules = sources
    .filter(({ text }) => /\bclass \w+ extends (LitElement|LazyElement)\b|\* @tag /.test(text))
    .map(({ path, text }) => ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return create({ modules, plugins: litPlugin() });
}

/** Of several fallbacks the longest is the one with a dark value. One that names an inner property tells a page nothing. */
function defaultOf(name, sources) {
  const fallback = new RegExp(String.raw`var\(${name}, ((?:[^()]|\([^()]*\))+)\)`, 'g');
  const found = sources.flatMap(({ text }) => [...text.matchAll(fallback)].map(([, value]) => value));
  return found.filter((value) => !value.includes('--cx')).sort((a, b) => b.length - a.length)[0];
}

/** The comment is the contract: an attribute that is only inherited, and a field without one, are left out. */
function describe({ name, tagName, description, attributes, members, events }, sources) {
  const fields = members.filter(
    ({ kind, privacy = 'public', type }) => kind === 'field' && privacy === 'public' && type,
  );
  const fieldOf = (attribute) => fields.find(({ name }) => name.toLowerCase() === attribute.name.replaceAll('-', ''));
  const documented = attributes.filter((attribute) => attribute.description);
  const typeOf = (field) => ({ text: field?.type.text.replace(/ \| undefined$/, '') ?? 'string' });
  const ownTokens = { ...tokens, ...(tagName === 'comptex-step' && stepTokens) };

  return {
    kind: 'class',
    customElement: true,
    ...{ name, tagName, description },
    attributes: documented.map((attribute) => {
      const field = fieldOf(attribute);
      return { name: attribute.name, description: attribute.description, type: typeOf(field), fieldName: field?.name };
    }),
    members: documented.flatMap((attribute) => {
      const field = fieldOf(attribute);
      if (!field) return [];
      const description = field.description ?? attribute.description;
      return { kind: 'field', name: field.name, description, type: typeOf(field), attribute: attribute.name };
    }),
    events: events
      .filter((event) => event.description)
      .map(({ name, description }) => ({ name, description, type: { text: `HTMLElementEventMap['${name}']` } })),
    cssParts: Object.entries(parts[tagName]).map(([name, description]) => ({ name, description })),
    cssProperties: Object.entries(ownTokens).map(([token, [syntax, description]]) => {
      const name = `--comptex-${token}`;
      return { name, description, syntax, default: defaultOf(name, sources) };
    }),
  };
}

export function createManifest() {
  const sources = readSources();
  const { schemaVersion, modules } = analyse(sources);
  const declarations = modules
    .flatMap((source) => source.declarations)
    .filter(({ tagName }) => tagName)
    .map((element) => describe(element, sources));
  const exports = declarations.map(({ name, tagName }) => ({
    kind: 'custom-element-definition',
    name: tagName,
    declaration: { name, module },
  }));
  return { schemaVersion, modules: [{ kind: 'javascript-module', path: module, declarations, exports }] };
}
