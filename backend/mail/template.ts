import type { Values } from '../../elements/model/index.ts';
import { loadHandlebars } from './handlebars.ts';

export interface RenderedMail {
  subject: string;
  cc: string[];
  html: string;
}

export type MailTemplate = (variables: Values) => RenderedMail;

const longestSubject = 250;
const tagPattern = /\{\{~?!--[\s\S]*?--~?\}\}|\\\{\{|\{\{(~?)\s*([#^/>])\s*([^\s~}]*)[^}]*?(~?)\}\}/g;

/**
 * Reads `Subject:`, an optional `Cc:`, a blank line, then HTML.
 * The parts are cut apart before any value goes in, so no value can add a header or a recipient.
 */
export function compileMailTemplate(source: string): MailTemplate {
  const text = source.replaceAll('\r\n', '\n').trimStart();
  const blankLine = /\n[ \t]*\n/.exec(text);
  if (!/^(subject|cc):/i.test(text)) throw new Error('it must start with "Subject:".');
  if (!blankLine) throw new Error('a blank line must come between the headers and the body.');
  const head = text.slice(0, blankLine.index);
  const bodyStart = blankLine.index + blankLine[0].length;

  const headers = readHeaders(head);
  if (!headers.subject) throw new Error('it needs a "Subject:" line with some text.');
  const subject = compile(headers.subject, { noEscape: true });
  // Only the template's own commas part two addresses: one inside a value does not.
  const separator = `[${crypto.randomUUID()}]`;
  const cc = compile(headers.cc?.replaceAll(',', separator) ?? '', { noEscape: true });
  // Blank lines stand in for the headers, so that an error gives the line's number in the file.
  const padding = text.slice(0, bodyStart).replace(/[^\n]/g, '');
  const body = compile(padding + text.slice(bodyStart), {});

  return (variables) => ({
    subject: [...oneLine(subject(variables)).slice(0, 2 * longestSubject)].slice(0, longestSubject).join(''),
    cc: cc(variables).split(separator).map(oneLine).filter(Boolean),
    html: body(variables).trim(),
  });
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029 ]+/gu, ' ').trim();
}

function readHeaders(head: string): { subject?: string; cc?: string } {
  const headers: Record<string, string> = {};
  // As in a mail, a line that starts with a space goes on from the one before, unless it is an indented header.
  for (const line of head.split(/\n(?![ \t])|\n[ \t]+(?=(?:subject|cc):)/i)) {
    const [, name, value = ''] = /^(subject|cc):(.*)$/is.exec(line) ?? [];
    if (!name) throw new Error(`only "Subject:" and "Cc:" may come before the blank line, not "${line}".`);
    if (name.toLowerCase() in headers) throw new Error(`it has two "${name}:" lines.`);
    headers[name.toLowerCase()] = value.trim();
  }
  return headers;
}

function compile(source: string, { noEscape = false }): (variables: Values) => string {
  const options = { noEscape, knownHelpersOnly: true, knownHelpers: { log: false } };
  const named = nameBlockEnds(source);
  const Handlebars = loadHandlebars();
  // `compile` waits for the first use, and a mistake must show at the start.
  Handlebars.precompile(named, { ...options });
  checkBlocks(Handlebars.parse(named));
  const render = Handlebars.compile(named, options);
  return (variables) => render(variables, { allowProtoPropertiesByDefault: false, allowProtoMethodsByDefault: false });
}

/** Handlebars wants `{{/if}}` where these templates may say `{{/}}`. */
function nameBlockEnds(source: string): string {
  const open: string[] = [];
  const named = source.replace(tagPattern, (tag, left: string, sign?: string, name?: string, right?: string) => {
    if (sign === '>' || name?.startsWith('>')) throw new Error(`${tag} is a partial, and there are none.`);
    if (sign !== '/') {
      if (name) open.push(name);
      return tag;
    }
    const opened = open.pop();
    if (!opened) throw new Error(`${tag} closes nothing.`);
    return name ? tag : `{{${left}/${opened}${right}}}`;
  });
  if (open.length) throw new Error(`{{#${open.at(-1)}}} is never closed.`);
  return named;
}

/** Handlebars finds these mistakes only when a mail reaches that branch. */
function checkBlocks(program: hbs.AST.Program): void {
  class BlockChecker extends loadHandlebars().Visitor {
    override BlockStatement(block: hbs.AST.BlockStatement): void {
      const name = block.path.original;
      if (['if', 'unless', 'each', 'with'].includes(name) && block.params.length !== 1) {
        throw new Error(`#${name} needs one value, on line ${block.loc.start.line}.`);
      }
      super.BlockStatement(block);
    }
  }
  new BlockChecker().accept(program);
}
