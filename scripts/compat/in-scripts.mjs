// Finds the built-ins and DOM members that code uses and the oldest browsers lack. TypeScript tells whose member each is.
import { relative } from 'node:path';
import ts from 'typescript';
import { tooNewInSelector } from './in-styles.mjs';
import { data, isTooNew } from './support.mjs';

const { builtins } = data.javascript;
const owners = { ...data.api, ...builtins, ...builtins.Intl };
const takesSelector = /^(matches|closest|querySelector(All)?)$/;

/** By the member's name, the features of that name, each with its owner. */
const members = new Map();
for (const [owner, features] of Object.entries(owners)) {
  for (const [key, feature] of Object.entries(features)) {
    const name = key.replace(/_static$/, '');
    members.set(name, [...(members.get(name) ?? []), { owner, feature }]);
  }
}

/** The names that the data may know a type by: its own, then those of what it extends. */
function namesOf(type, checker) {
  if (type.isUnionOrIntersection()) return type.types.flatMap((one) => namesOf(one, checker));
  const apparent = checker.getApparentType(type);
  const target = apparent.target ?? apparent;
  const name = target.symbol?.name.replace(/^Readonly|Constructor$/, '').replace(/^IteratorObject$/, 'Iterator');
  const bases = target.isClassOrInterface() ? checker.getBaseTypes(target) : [];
  return [name, ...bases.flatMap((base) => namesOf(base, checker))];
}

/** Answers lines like `elements/a.ts: AbortSignal.any`. The files that these import are read too. */
export function tooNewInScripts(rootNames) {
  const program = ts.createProgram(rootNames, {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    lib: ['lib.esnext.d.ts', 'lib.dom.d.ts'],
    types: [],
    allowJs: true,
    allowImportingTsExtensions: true,
  });
  const checker = program.getTypeChecker();
  const isBuiltIn = (symbol) =>
    symbol?.declarations?.some((one) => program.isSourceFileDefaultLibrary(one.getSourceFile()));

  function member(receiver, name, isCalled) {
    const named = members.get(name) ?? [];
    if (!named.some(({ feature }) => isTooNew(feature))) return [];
    const type = checker.getNonNullableType(checker.getTypeAtLocation(receiver));
    const symbol = checker.getApparentType(type).getProperty(name);
    // In a library without types, a method counts when nothing older has its name.
    if (symbol ? !isBuiltIn(symbol) : !isCalled) return [];
    const names = [ts.isIdentifier(receiver) && receiver.text, ...namesOf(type, checker)];
    const own = named.filter(({ owner }) => names.includes(owner));
    // The data has no entry for a dictionary, such as the options of a formatter.
    const candidates = own.length || symbol ? own : named;
    return candidates.length && candidates.every(({ feature }) => isTooNew(feature))
      ? [`${candidates[0].owner}.${name}`]
      : [];
  }

  function global(node) {
    const feature = Object.hasOwn(owners, node.text) ? owners[node.text] : data.api.Window[node.text];
    return isTooNew(feature) && isBuiltIn(checker.getSymbolAtLocation(node)) ? [node.text] : [];
  }

  function call({ expression, arguments: [first, ...others] }) {
    if (takesSelector.test(expression.name?.text) && first) return tooNewInSelector(first.getText());
    if (expression.getText() !== 'Object.assign') return [];
    const properties = others.filter(ts.isObjectLiteralExpression).flatMap((one) => [...one.properties]);
    return properties.flatMap(({ name }) => member(first, name?.text, false));
  }

  function usesIn(node) {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return [];
    if (ts.isIdentifier(node)) return global(node);
    if (ts.isPropertyAccessExpression(node))
      return [
        ...member(node.expression, node.name.text, node.parent.expression === node && ts.isCallExpression(node.parent)),
        ...usesIn(node.expression),
      ];
    const uses = ts.isCallExpression(node) ? call(node) : [];
    ts.forEachChild(node, (child) => void uses.push(...usesIn(child)));
    return uses;
  }

  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  return [...new Set(files.flatMap((file) => usesIn(file).map((use) => `${relative('.', file.fileName)}: ${use}`)))];
}
