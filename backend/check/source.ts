// What the source of a site's function tells of it. It is never called: it could write, or wait for ever.
import { parseExpressionAt, type AnyNode, type Function as FunctionNode } from 'acorn';
import { modelOf } from '../hook-tags.ts';

export interface Source {
  /** Its whole syntax tree, flat. */
  nodes: AnyNode[];
  /** The names of its parameters. One that is taken apart has an empty name. */
  params: string[];
  /** Its identifiers, property names and the words of its texts. */
  words: Set<string>;
  texts: Set<string>;
  /** The names that it reads as `v.name`. */
  reads: string[];
  /** What it calls, by the last two names, as in `people.create`. */
  calls: string[];
  /** It hands all the values to code that cannot be seen. */
  passesValuesOn: boolean;
  /** It reads a value whose name it computes, as in `v[name]`. */
  picksValues: boolean;
  /** The expressions that it can return, with conditions taken apart. Undefined for a function that has no source. */
  results?: AnyNode[];
  /** The value of each `const` that is read in one place only, by its name. */
  constants: Map<string, AnyNode>;
}

const isFunction = (node: AnyNode): boolean => /Function(Expression|Declaration)$/.test(node.type);

function* descendants(node: AnyNode, enters: (node: AnyNode) => boolean = () => true): Generator<AnyNode> {
  yield node;
  for (const child of Object.values(node).flat() as AnyNode[]) {
    if (typeof child?.type === 'string' && enters(child)) yield* descendants(child, enters);
  }
}

/** A method's source is an expression only inside an object. A bound function has none. */
function parse(text: string): FunctionNode | undefined {
  for (const wrapped of [`(${text})`, `({${text}})`]) {
    try {
      const options = { ecmaVersion: 'latest', allowImportExportEverywhere: true } as const;
      return [...descendants(parseExpressionAt(wrapped, 0, options))].find(isFunction) as FunctionNode;
    } catch {
      // The other spelling may parse.
    }
  }
  return undefined;
}

export function alternatives(node: AnyNode): AnyNode[] {
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(alternatives);
  if (node.type === 'AwaitExpression') return alternatives(node.argument);
  if (node.type === 'SequenceExpression') return alternatives(node.expressions.at(-1)!);
  if (node.type !== 'LogicalExpression') return [node];
  return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(alternatives);
}

function resultsOf({ body }: FunctionNode): AnyNode[] {
  if (body.type !== 'BlockStatement') return alternatives(body);
  const own = [...descendants(body, (node) => !isFunction(node))];
  return own.flatMap((node) => (node.type === 'ReturnStatement' && node.argument ? alternatives(node.argument) : []));
}

/** `a.b.c` for that expression, and an empty text for any other kind. */
export function dotted(node: AnyNode): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed ? `${dotted(node.object)}.${dotted(node.property)}` : '';
}

function textOf(node: AnyNode): string | undefined {
  if (node.type === 'TemplateElement') return node.value.cooked ?? undefined;
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

function wordsIn(text: string): string[] {
  return [...(text.match(/[\p{L}\p{N}_$]+/gu) ?? []), ...(text.match(/[\p{L}\p{N}_$]+(-[\p{L}\p{N}_$]+)+/gu) ?? [])];
}

/** `given` is the function's own name for its `v` or its `sv`. */
function holdsAllValues(node: AnyNode, given?: string): boolean {
  if (node.type === 'SpreadElement') return holdsAllValues(node.argument, given);
  if (node.type === 'Property') return holdsAllValues(node.value, given);
  if (node.type === 'ObjectExpression') return node.properties.some((one) => holdsAllValues(one, given));
  // A compiler numbers a name that shadows another.
  return dotted(node) === given || /(^|\.)s?v\d*$/.test(dotted(node));
}

function constantsIn(nodes: AnyNode[]): [string, AnyNode][] {
  const statements = nodes.filter((node) => node.type === 'VariableDeclaration').filter(({ kind }) => kind === 'const');
  return statements.flatMap(({ declarations }) =>
    declarations.flatMap(({ id, init }): [string, AnyNode][] =>
      id.type === 'Identifier' && init ? [[id.name, init]] : [],
    ),
  );
}

export function readSource(fn: unknown): Source {
  const root = parse(Function.prototype.toString.call(modelOf(fn))) as (FunctionNode & AnyNode) | undefined;
  const nodes = root ? [...descendants(root)] : [];
  const texts = nodes.flatMap((node) => textOf(node) ?? []);
  const names = nodes.flatMap((node) => (node.type === 'Identifier' ? node.name : []));
  const calls = nodes.filter((node) => node.type === 'CallExpression');
  const last = root?.params.at(-1);
  const given = last?.type === 'Identifier' && !/^_?req\d*$/.test(last.name) ? last.name : undefined;
  const assigned = nodes.flatMap((node) => (node.type === 'AssignmentExpression' ? node.left : []));
  const members = nodes.filter((node) => !(assigned as AnyNode[]).includes(node)).map(dotted);
  const constants = constantsIn(nodes);
  // After `const d = req.directory`, `d.add` is `directory.add`.
  const aliases = new Map(constants.map(([name, value]) => [name, dotted(value) || name]));
  const unaliased = (callee: AnyNode): string => dotted(callee).replace(/^[^.]+/, (name) => aliases.get(name) ?? name);
  const isReadOnce = ([name]: [string, AnyNode]): boolean => names.filter((one) => one === name).length === 2;
  return {
    nodes,
    params: root?.params.map(dotted) ?? [],
    words: new Set([...names, ...texts, ...texts.flatMap(wordsIn)]),
    texts: new Set(texts),
    reads: members.flatMap((member) => /(?:^|\.)v\d*\.([^.]+)$/.exec(member)?.[1] ?? []),
    calls: calls.map(({ callee }) => unaliased(callee).split('.').slice(-2).join('.')),
    passesValuesOn: !root || calls.some((call) => call.arguments.some((argument) => holdsAllValues(argument, given))),
    picksValues: nodes.some(
      (node) =>
        node.type === 'MemberExpression' &&
        node.computed &&
        node.property.type !== 'Literal' &&
        holdsAllValues(node.object, given),
    ),
    results: root && resultsOf(root),
    constants: new Map(constants.filter(isReadOnce)),
  };
}

export interface ReturnedTexts {
  exact: string[];
  /** For each text that is only partly written out, as in `moderate-${v.kind}`: its fixed pieces, in order. */
  partial: string[][];
  /** It may also return any other text. */
  unknown: boolean;
}

/** The fixed pieces of a text, between which anything may come. */
function piecesOf(node: AnyNode): string[] {
  if (node.type === 'TemplateLiteral') return node.quasis.map((quasi) => textOf(quasi) ?? '');
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const [left, right] = [piecesOf(node.left), piecesOf(node.right)];
    return [...left.slice(0, -1), left.at(-1)! + right[0]!, ...right.slice(1)];
  }
  const text = textOf(node);
  return text === undefined ? ['', ''] : [text];
}

export function isUndefined(node: AnyNode): boolean {
  return dotted(node) === 'undefined' || (node.type === 'UnaryExpression' && node.operator === 'void');
}

const isNothing = (node: AnyNode): boolean => (node.type === 'Literal' ? !node.value : isUndefined(node));

/** What an expression can be, seen through constants and through tables such as `{ a: 'x', b: 'y' }[v.kind]`. */
export function valuesOf(node: AnyNode, constants: Source['constants']): AnyNode[] {
  const within = (inner: AnyNode): AnyNode[] => alternatives(inner).flatMap((one) => valuesOf(one, constants));
  if (node.type === 'Identifier' && constants.has(node.name)) return within(constants.get(node.name)!);
  if (node.type !== 'MemberExpression' || !node.computed) return [node];
  return within(node.object).flatMap((table) =>
    table.type === 'ObjectExpression'
      ? table.properties.flatMap((one) => (one.type === 'Property' ? within(one.value) : node))
      : node,
  );
}

/** An object's property, when its key is written out. */
export function propertyOf(node: AnyNode, name: string): AnyNode[] {
  if (node.type !== 'Property' || node.computed) return [];
  return (dotted(node.key) || textOf(node.key)) === name ? [node.value] : [];
}

/** What a hook gives as the `step` of its response: in `{ response: { step } }`, or through a variable of that name. */
export function respondedSteps({ nodes, constants }: Source): ReturnedTexts {
  const isResponse = (node: AnyNode): boolean => /(^|\.)response\d*$/.test(dotted(node));
  const responses = nodes.flatMap((node) => {
    if (node.type === 'VariableDeclarator') return isResponse(node.id) ? (node.init ?? []) : [];
    if (node.type === 'AssignmentExpression') return isResponse(node.left) ? node.right : [];
    return propertyOf(node, 'response');
  });
  const written = responses
    .flatMap(alternatives)
    .flatMap((node) => valuesOf(node, constants))
    .flatMap((node) => (node.type === 'ObjectExpression' ? node.properties : []))
    .flatMap((property) => propertyOf(property, 'step'));
  const assigned = nodes.flatMap((node) =>
    node.type === 'AssignmentExpression' && /(^|\.)response\d*\.step$/.test(dotted(node.left)) ? node.right : [],
  );
  // `sv.step` keeps the request where it is, and leads nowhere new.
  const results = [...written, ...assigned].flatMap(alternatives).filter((node) => !/^sv\d*\.step$/.test(dotted(node)));
  return returnedTexts({ results, constants });
}

export function returnedTexts({ results, constants }: Pick<Source, 'results' | 'constants'>): ReturnedTexts {
  const values = (results ?? []).flatMap((node) => valuesOf(node, constants));
  const all = values.filter((node) => !isNothing(node)).map(piecesOf);
  return {
    exact: [...new Set(all.filter((pieces) => pieces.length === 1).flat())].filter(Boolean),
    partial: all.filter((pieces) => pieces.length > 1 && pieces.some(Boolean)),
    unknown: !results || all.some((pieces) => pieces.length > 1 && !pieces.some(Boolean)),
  };
}

export function fitsPieces(text: string, pieces: string[]): boolean {
  const escaped = pieces.map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(`^${escaped.join('.*')}$`).test(text);
}

/** Whether every key of the objects that it returns is written out in it. */
export function spellsItsKeys({ results }: Source): boolean {
  const isSpelt = (node: AnyNode): boolean =>
    node.type === 'ObjectExpression' && node.properties.every((one) => one.type === 'Property' && !one.computed);
  return results?.every((node) => isNothing(node) || isSpelt(node)) ?? false;
}
