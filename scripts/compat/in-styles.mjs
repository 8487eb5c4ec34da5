// Finds the CSS that the oldest browsers lack. What is under @supports is guarded, and not read.
import postcss from 'postcss';
import { data, isTooNew } from './support.mjs';

const { properties, selectors, types, 'at-rules': atRules } = data.css;

/** The data files functions at any depth: `color-mix` is under `color`. */
const entriesUnder = (node) =>
  Object.entries(node).flatMap(([name, child]) => (name === '__compat' ? [] : [[name, child], ...entriesUnder(child)]));
const functions = entriesUnder(types);

function isNewFunction(name) {
  const named = functions.filter(([other]) => other === name);
  return named.length > 0 && named.every(([, feature]) => isTooNew(feature));
}

const wordsOf = (text, pattern) => text.match(pattern) ?? [];

export function tooNewInSelector(selector) {
  const names = wordsOf(selector, /(?<=:)[a-z][a-z-]*/g);
  return names.filter((name) => isTooNew(selectors[name])).map((name) => `:${name}`);
}

function usesIn(node) {
  if (node.type === 'decl') {
    const { prop, value } = node;
    if (isTooNew(properties[prop])) return [prop];
    return [
      ...wordsOf(value, /[a-z-]+(?=\()/g)
        .filter(isNewFunction)
        .map((name) => `${name}()`),
      ...wordsOf(value, /[a-z-]+/g)
        .filter((word) => isTooNew(properties[prop]?.[word]))
        .map((word) => `${prop}: ${word}`),
    ];
  }
  if (node.name === 'supports') return [];
  const inner = node.nodes?.flatMap(usesIn) ?? [];
  if (node.type === 'rule') return [...tooNewInSelector(node.selector), ...inner];
  if (node.type !== 'atrule') return inner;
  const rule = atRules[node.name];
  const conditions = wordsOf(node.params, /[a-z-]+/g).filter((word) => isTooNew(rule?.[word]));
  return [...(isTooNew(rule) ? [`@${node.name}`] : conditions), ...inner];
}

export const tooNewInStyles = (css) => [...new Set(usesIn(postcss.parse(css)))];
