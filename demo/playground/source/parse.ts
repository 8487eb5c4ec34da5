// Reads JSON, and the object syntax of a config, as data. Nothing is run.
import { parseExpressionAt, tokenizer, tokTypes, type ObjectExpression, type Property } from 'acorn';
import { findOpening, skipSpace } from './opening.ts';
import { nameOf, Reader } from './reader.ts';
import { MAX_SOURCE_LENGTH, type Finding, type Pane, type Span } from './setup.ts';
import { tidy } from './tidy.ts';

export interface Parsed {
  /** Absent after an error. */
  data?: Record<string, unknown>;
  findings: Finding[];
  spans: Reader['spans'];
}

function failure(text: string, position: number, message: string): Parsed {
  const from = Math.max(0, Math.min(position, text.trimEnd().length - 1));
  const length = /^[\w$]+/.exec(text.slice(from))?.[0].length ?? 1;
  return {
    spans: new Map(),
    findings: [{ from, to: Math.min(text.length, from + length), severity: 'error', message }],
  };
}

function syntaxMessage(text: string, position: number, { message }: Error): string {
  if (position >= text.trimEnd().length) return 'The text ends too soon. Is a closing bracket missing?';
  if (message.startsWith('Unterminated string')) return 'This text has no closing quote.';
  if (!message.startsWith('Unexpected token')) return `${message.replace(/ \(\d+:\d+\)$/, '')}.`;
  return /[\w"'`{[]/.test(text[position]!)
    ? 'This is not expected here. Is a comma missing before it?'
    : `"${text[position]}" is not expected here.`;
}

/** A comma after the object would start another expression, so the parser must not see it. */
function objectEnd(code: string): number | undefined {
  let depth = 0;
  try {
    for (const { type, end } of tokenizer(code, { ecmaVersion: 'latest' })) {
      if (type === tokTypes.braceL || type === tokTypes.dollarBraceL) depth++;
      else if (type === tokTypes.braceR && --depth === 0) return end;
    }
  } catch {
    // The parser reports it, or an earlier mistake.
  }
  return undefined;
}

/** The attrs of a whole step. An attr that is named "attrs" has a plain value, such as its title. */
function attrsOfStep({ properties }: ObjectExpression): ObjectExpression | undefined {
  const attrs = properties.find((one): one is Property => one.type === 'Property' && nameOf(one) === 'attrs')?.value;
  if (attrs?.type !== 'ObjectExpression') return undefined;
  return attrs.properties.some((one) => one.type === 'Property' && one.value.type === 'Literal') ? undefined : attrs;
}

export function parseSource(text: string, pane: Pane): Parsed {
  if (text.length > MAX_SOURCE_LENGTH) {
    return failure(text, 0, `An editor takes at most ${MAX_SOURCE_LENGTH.toLocaleString('en')} characters.`);
  }
  const start = findOpening(text, pane);
  // An editor that was just cleared is on its way to another text. A form with no field is `{}`.
  if (pane === 'attrs' && start === text.length)
    return failure(text, 0, "Write attrs, as in { sn: { title: 'Name' } }.");
  // Entries may come without their braces.
  const isBare = !/[{[]/.test(text[start] ?? '');
  const body = tidy(text.slice(start));
  const code = isBare ? `{${body}\n}` : body;
  const place = (offset: number): number => Math.max(0, Math.min(text.length, start + offset - Number(isBare)));
  const reader = new Reader((node) => ({ from: place(node.start), to: place(node.end) }));
  try {
    const node = parseExpressionAt(code.slice(0, objectEnd(code)), 0, { ecmaVersion: 'latest' });
    if (node.type !== 'ObjectExpression') return failure(text, start, 'Expected one object, as in { name: … }.');
    const end = skipSpace(code, node.end);
    const rest = /[,;]/.test(code[end] ?? '') ? skipSpace(code, end + 1) : end;
    if (rest < code.length)
      return failure(text, place(rest), 'The object has ended before this. An editor takes one object.');
    const inner = pane === 'attrs' ? attrsOfStep(node) : undefined;
    const data = reader.read(inner ?? node, []) as Record<string, unknown>;
    const { findings, spans } = reader;
    if (inner && node.properties.length > 1) {
      const message =
        'This is a whole step, so only its attrs are read. Its labels go in the Labels tab, and tabs_as_pages in Options.';
      findings.push({ from: start, to: start + 1, severity: 'warning', message });
    }
    return { findings, spans, ...(findings.every(({ severity }) => severity === 'warning') && { data }) };
  } catch (error) {
    const position = place((error as { pos?: number }).pos ?? 0);
    return failure(text, position, syntaxMessage(text, position, error as Error));
  }
}

/** What to underline for a path: a short value, else its key, else the nearest parent that is written. */
export function spanOf({ spans }: Parsed, path: string, part: 'key' | 'value'): Span {
  while (path && !spans.has(path)) path = path.replace(/\.?[^.]*$/, '');
  const { key, value } = spans.get(path) ?? { value: { from: 0, to: 0 } };
  if (part === 'value' && path && value.to - value.from < 120) return value;
  return key ?? { from: value.from, to: Math.min(value.to, value.from + 1) };
}
