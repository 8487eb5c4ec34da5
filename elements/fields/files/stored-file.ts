import { parseFile, sniffType, typeName } from '../../model/read-file.ts';

export interface StoredFile {
  /** The type detected from the bytes, or else the declared one. */
  type: string;
  /** With its dot, or empty for a type that has no known one. */
  extension: string;
  /** The browser can show it, and it cannot run scripts. */
  isViewable: boolean;
  blob: Blob;
}

const ANY_BYTES = 'application/octet-stream';

const extensions = new Map([
  ['application/msword', '.doc'],
  ['application/vnd.ms-excel', '.xls'],
  ['application/vnd.ms-powerpoint', '.ppt'],
  ['application/vnd.oasis.opendocument.presentation', '.odp'],
  ['application/vnd.openxmlformats-officedocument.presentationml.presentation', '.pptx'],
  ['application/x-zip-compressed', '.zip'],
]);

/** The sender declares the type, so it must not be able to name a download `.exe` or `.html`. */
function extensionOf(type: string): string {
  const name = typeName(type).toLowerCase();
  const isDocument = /^(pdf|png|jpeg|gif|webp|heic|avif|tiff|bmp|docx|xlsx|odt|ods|rtf|txt|csv|json|zip)$/.test(name);
  return extensions.get(type) ?? (isDocument ? `.${name}` : '');
}

/** The file that a data URL or bare base64 holds. */
export function openStoredFile(value: unknown): StoredFile | undefined {
  const file = parseFile(value);
  if (!file?.size) return undefined;
  const text = atob(file.base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const shown = sniffType(text.slice(0, 768));
  const type = shown ?? (file.type || ANY_BYTES);
  const isViewable = shown !== undefined && shown !== 'image/heic';
  // A blob's address has the page's origin: an HTML or SVG file opened from it would run there.
  const blob = new Blob([bytes], { type: isViewable ? type : ANY_BYTES });
  return { type, extension: extensionOf(type), isViewable, blob };
}
