// Reads the entries of an LDIF file (RFC 2849).
import type { Entry } from '../directory.ts';
import { parseDn } from '../dn.ts';
import { readValue } from '../text.ts';

export class LdifError extends Error {
  override readonly name = 'LdifError';

  constructor(line: number, problem: string) {
    super(`line ${line}: ${problem}`);
  }
}

export interface LdifEntry extends Entry {
  line: number;
}

interface Line {
  number: number;
  text: string;
}

export function parseLdif(source: string): LdifEntry[] {
  return [...readLdif(source)];
}

/** Reads no further than the entry that it gives. */
export function* readLdif(source: string): Generator<LdifEntry> {
  let entry: LdifEntry | undefined;
  let isFirst = true;
  /** The entry's lists of values, by their names in lower case. */
  const lists = new Map<string, (string | Uint8Array)[]>();
  for (const line of unfold(source)) {
    if (line.text.startsWith('#')) continue;
    if (!line.text.trim()) {
      if (entry) yield entry;
      entry = undefined;
      continue;
    }
    const [name, value] = readLine(line);
    const keyword = name.toLowerCase();
    if (!entry) {
      if (keyword === 'version' && isFirst) continue;
      if (keyword !== 'dn') throw new LdifError(line.number, 'expected an entry to start with "dn:"');
      if (typeof value !== 'string' || !parseDn(value)) throw new LdifError(line.number, 'expected a DN after "dn:"');
      entry = { dn: value, attributes: {}, line: line.number };
      isFirst = false;
      lists.clear();
    } else if (keyword === 'dn') {
      throw new LdifError(line.number, 'expected an empty line before "dn:"');
    } else if (keyword === 'changetype') {
      if (value !== 'add') throw new LdifError(line.number, 'expected entries, not changes');
    } else if (value.length) {
      if (!lists.has(keyword)) lists.set(keyword, (entry.attributes[name] = []));
      lists.get(keyword)!.push(value);
    }
  }
  if (entry) yield entry;
}

/** A line that starts with a space goes on with the line before. */
function* unfold(source: string): Generator<Line> {
  let last: Line | undefined;
  let number = 0;
  for (const [, text = ''] of source.replace(/^\uFEFF/, '').matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    if (text.startsWith(' ') && last?.text) last.text += text.slice(1);
    else {
      if (last) yield last;
      last = { number, text };
    }
  }
  if (last) yield last;
}

function readLine({ number, text }: Line): [string, string | Uint8Array] {
  const [, name, marker, written = ''] = /^([A-Za-z][\w;-]*):([:<]?) *([^]*)$/.exec(text) ?? [];
  if (!name) throw new LdifError(number, 'expected "attribute: value"');
  if (marker === '<') throw new LdifError(number, `expected the value of ${name} in base64, after "::", not as a URL`);
  if (!marker) return [name, written];
  if (!/^[A-Za-z\d+/]*={0,2} *$/.test(written)) throw new LdifError(number, `expected base64 after "${name}::"`);
  return [name, readValue(name, Buffer.from(written, 'base64'))];
}
