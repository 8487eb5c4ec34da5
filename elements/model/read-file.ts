// Readers of files and photos. They go by the bytes: a file's name and declared type prove nothing.
import type { Attr } from './attr.ts';
import { Refusal, type Reader } from './reader.ts';
import type { Texts } from './texts.ts';

/** A 10 MiB file fits, and its base64 still fits in the usual limit of a body. */
const DEFAULT_MAX_BYTES = 11_000_000;

const signatures: [type: string, start: RegExp][] = [
  ['image/png', /^\x89PNG\r\n/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/heic', /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s],
  // Readers take a PDF after a byte order mark or blank lines, and some scanners write it so.
  ['application/pdf', /^(\xef\xbb\xbf)?\s*%PDF-/],
];

/** The type that a file's first bytes show, given one character per byte. */
export function sniffType(head: string): string | undefined {
  return signatures.find(([, start]) => start.test(head))?.[0];
}

/** Whether bytes with none of the signatures above can be of the declared type. */
function canBe(type: string, head: string): boolean {
  if (signatures.some(([known]) => known === type)) return false;
  if (/[/+]zip$|opendocument|openxmlformats/.test(type)) return head.startsWith('PK');
  return !type.startsWith('text/') || !head.includes('\0') || /^(\xff\xfe|\xfe\xff)/.test(head);
}

export interface EncodedFile {
  /** Empty for bare base64. */
  type: string;
  base64: string;
  size: number;
}

/** Takes a data URL, or bare base64. */
export function parseFile(value: unknown): EncodedFile | undefined {
  if (typeof value !== 'string') return undefined;
  const header = /^data:([\w.+-]+\/[\w.+-]+)?(;[^;,]*)*;base64,/.exec(value.slice(0, 1000));
  const base64 = value.slice(header?.[0].length ?? 0);
  const padding = base64.endsWith('==') ? 2 : base64.endsWith('=') ? 1 : 0;
  if (base64.length % 4 || /[^A-Za-z\d+/]/.test(base64.slice(0, base64.length - padding))) return undefined;
  return { type: header?.[1]?.toLowerCase() ?? '', base64, size: (base64.length / 4) * 3 - padding };
}

export function formatBytes(bytes: number, lang: string): string {
  const [divisor, unit] = bytes >= 1e6 ? [1e6, 'megabyte'] : bytes >= 1e3 ? [1e3, 'kilobyte'] : [1, 'byte'];
  const unitDisplay = divisor === 1 ? 'long' : 'short';
  return (bytes / divisor).toLocaleString(lang, { style: 'unit', unit, unitDisplay, maximumFractionDigits: 1 });
}

export const acceptedTypes = (attr: Attr): string[] =>
  attr.acceptedMimeTypes ?? ['image/png', 'image/jpeg', 'application/pdf'];

export const maxBytes = (attr: Attr): number => attr.maxlength ?? DEFAULT_MAX_BYTES;

const officeNames = {
  wordprocessingml: 'DOCX',
  spreadsheetml: 'XLSX',
  'opendocument.text': 'ODT',
  'opendocument.spreadsheet': 'ODS',
  'text/plain': 'TXT',
};

/** `PDF` for `application/pdf`, `image` for `image/*`. */
export function typeName(type: string): string {
  const [family = '', subtype = ''] = type.split('/');
  const name = Object.entries(officeNames).find(([part]) => type.includes(part))?.[1];
  return name ?? (subtype === '*' ? family : subtype.split('+')[0]!.toUpperCase());
}

/** Its kind and size, in words. */
export function describeFile(value: unknown, texts: Texts): string | undefined {
  const file = parseFile(value);
  return (
    file &&
    texts.message('file', { type: typeName(file.type || 'image/jpeg'), size: formatBytes(file.size, texts.lang) })
  );
}

export function checkFileSize(size: number, attr: Attr, lang: string): Refusal | undefined {
  const minBytes = attr.minlength ?? 1;
  if (size > maxBytes(attr)) return new Refusal('fileTooBig', { limit: formatBytes(maxBytes(attr), lang) });
  return size < minBytes ? new Refusal('fileTooSmall', { limit: formatBytes(minBytes, lang) }) : undefined;
}

export const readFile: Reader = (input, attr, { texts }) => {
  const wrongType = new Refusal('fileType', { types: acceptedTypes(attr).map(typeName).join(', ') });
  const file = parseFile(input);
  if (!file) return wrongType;
  const wrongSize = checkFileSize(file.size, attr, texts.lang);
  if (wrongSize) return wrongSize;
  const head = atob(file.base64.slice(0, 1024));
  const type = sniffType(head) ?? (canBe(file.type, head) ? file.type : '');
  const accepts = (wanted: string): boolean => [type, type.replace(/\/.*/, '/*'), '*/*'].includes(wanted.toLowerCase());
  return type && acceptedTypes(attr).some(accepts) ? `data:${type};base64,${file.base64}` : wrongType;
};

export type PixelSize = { width: number; height: number };

export function photoSize({ width = 284, ratio = 4 / 5 }: Attr): PixelSize {
  return { width, height: Math.round(width / ratio) };
}

/** Walks the segments of a JPEG up to its frame header (ITU T.81, B.2.2). */
function jpegSize(bytes: string): PixelSize | undefined {
  const word = (at: number): number => bytes.charCodeAt(at) * 256 + bytes.charCodeAt(at + 1);
  if (sniffType(bytes) !== 'image/jpeg') return undefined;
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === '\xff';) {
    const marker = bytes.charCodeAt(at + 1);
    if (marker >= 0xc0 && marker <= 0xc2) return { height: word(at + 5), width: word(at + 7) };
    at += marker === 0xff ? 1 : 2 + word(at + 2);
  }
  return undefined;
}

export const readPhoto: Reader = (input, attr, { texts }) => {
  const file = parseFile(input);
  if (!file) return new Refusal('photo');
  const wrongSize = checkFileSize(file.size, attr, texts.lang);
  if (wrongSize) return wrongSize;
  const size = jpegSize(atob(file.base64));
  if (!size) return new Refusal('photo');
  const wanted = photoSize(attr);
  // Another client may round the height the other way.
  if (size.width !== wanted.width || Math.abs(size.height - wanted.height) > 1) return new Refusal('photoSize', wanted);
  return attr.format === 'image/jpeg' ? file.base64 : `data:image/jpeg;base64,${file.base64}`;
};
