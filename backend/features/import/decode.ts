// From a text file's bytes to its text, with `\n` for every kind of line end.
import { isUtf8 } from 'node:buffer';
import type { Pace } from '../../pace.ts';
import { ImportFault } from './fault.ts';

export interface Decoded {
  text: string;
  /** Set when nothing in the file tells its encoding: the one that was asked for, or assumed. */
  codePage?: string;
}

const usualCodePage = 'windows-1252';
const pieceBytes = 100_000;
const marks = { 'utf-8': [0xef, 0xbb, 0xbf], 'utf-16le': [0xff, 0xfe], 'utf-16be': [0xfe, 0xff] };

export function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, at) => bytes[at] === byte);
}

/**
 * Two carriage returns come from a Windows file written in text mode.
 * Not `replace`, whose result keeps an object for each match.
 */
const withNewlines = (text: string): string => text.split(/\r\r\n|\r\n?/).join('\n');

/** Piece by piece, since 15 million line ends take seconds to replace. */
async function decodeAs(encoding: string, bytes: Uint8Array, pace: Pace): Promise<string> {
  let decoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch (cause) {
    throw new ImportFault('unknownEncoding', { encoding }, { cause });
  }
  let [text, held] = ['', ''];
  for (let at = 0; at < bytes.length; at += pieceBytes) {
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1, and lose œ, € and the curly apostrophe.
    const piece = held + decoder.decode(bytes.subarray(at, at + pieceBytes), { stream: true });
    // The next piece may have the rest of a line end.
    held = /\r*$/.exec(piece.slice(-2))![0];
    text += withNewlines(piece.slice(0, piece.length - held.length));
    await pace();
  }
  text += withNewlines(held + decoder.decode());
  // Ctrl-Z ends a file from DOS.
  // eslint-disable-next-line no-control-regex
  return text.slice(0, -2) + text.slice(-2).replace(/\x1a\n?$/, '');
}

/** Without a mark, UTF-16 shows by the zero half of its separators and Latin letters. */
function unicodeForm(bytes: Uint8Array): string | undefined {
  const marked = Object.entries(marks).find(([, mark]) => startsWith(bytes, mark));
  if (marked) return marked[0];
  const start = bytes.subarray(0, 1000);
  const zeros = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  const isOneSided = Math.max(even, odd) > Math.max(start.length / 10, 4 * Math.min(even, odd));
  if (isOneSided) return odd > even ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** Shows a UTF-8 file with a damaged or pasted line. Read in a code page, all its other accents would be garbled. */
async function hasUtf8Line(bytes: Uint8Array, pace: Pace): Promise<boolean> {
  return /(?:^|\n)(?=[^\n\ufffd]*(?:\n|$))[^\n]*[\u00c0-\u017f]/.test(await decodeAs('utf-8', bytes, pace));
}

function lineAt(text: string, end: number): number {
  let line = 1;
  for (let at = 0; at < end; at++) if (text.charCodeAt(at) === 10) line++;
  return line;
}

export async function decodeText(bytes: Uint8Array, askedCodePage: string | undefined, pace: Pace): Promise<Decoded> {
  const unicode = unicodeForm(bytes) ?? (!askedCodePage && (await hasUtf8Line(bytes, pace)) ? 'utf-8' : undefined);
  const encoding = unicode ?? askedCodePage ?? usualCodePage;
  const text = await decodeAs(encoding, bytes, pace);
  // One stray zero byte is an error of its row. Other kinds of file have many, or tell themselves by their start.
  if (text.split('\0', 5).length > 4 || /^\s*(%PDF-|\{\\rtf|<[?!a-z]|[[{]\s*["{])/i.test(text))
    throw new ImportFault('notTable');

  const broken = text.indexOf('\ufffd');
  if (broken >= 0)
    throw new ImportFault('brokenEncoding', { line: lineAt(text, broken), encoding: encoding.toUpperCase() });
  return { text, codePage: unicode ? undefined : encoding };
}
