// `v-for="(item, index) in list"`
import { blame, TemplateError } from './error.ts';
import { compileExpression, withLocals, type Context, type Evaluate } from './expression.ts';
import { checkLimit, type Budget } from './limits.ts';
import { entriesOf } from './values.ts';

/** The result gives the context of each iteration. */
export function compileLoop(source: string, piece: string): Evaluate<Context[]> {
  const { names, list } = blame(piece, () => parseLoop(source));
  const turns = compileExpression(list, piece, turnsOf);
  return (context) => turns(context).map((values) => withLocals(context, names, values));
}

function parseLoop(source: string): { names: string[]; list: string } {
  checkLimit('expressionLength', source.length);
  const [, aliases = '', list = ''] = /^([^]*?)\s(?:in|of)\s([^]*)$/.exec(source) ?? [];
  const names = aliases
    .trim()
    .replace(/^\(([^]*)\)$/, '$1')
    .split(',')
    .map((name) => name.trim());
  if (names.length > 3 || !names.every((name) => /^[\p{L}_$][\p{L}\d_$]*$/u.test(name))) {
    throw new TemplateError('Expected "item in list", "(item, index) in list" or "(value, key, index) in object".');
  }
  return { names, list };
}

function turnsOf(value: unknown, budget: Budget): unknown[][] {
  if (typeof value === 'number') {
    budget.spend('steps', value);
    return Array.from({ length: value }, (_, index) => [index + 1, index]);
  }
  if (typeof value === 'string' || Array.isArray(value)) {
    budget.spend('steps', value.length);
    return Array.from<unknown, unknown[]>(value, (item, index) => [item, index]);
  }
  return entriesOf(value, budget).map(([key, member], index) => [member, key, index]);
}
