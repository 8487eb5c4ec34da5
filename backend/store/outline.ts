// An outline is a value with each of its files replaced by a type and a size. It is stored as a part of its own,
// so that a summary can name the files without reading them.
import { parseFile } from '../../elements/model/internal.ts';
import { replacePlaceholders, requirePart, type ReadPart } from './placeholder.ts';

export interface FileFacts {
  /** A MIME type. */
  type: string;
  /** In bytes. */
  size: number;
}

/** In characters. A shorter file is stored as any text is. */
export const shortestFile = 1024;

/** A data URL, or a JPEG in bare base64, as a directory holds photos. */
const fileStart = /^(data:|\/9j\/)/;

export const outlineKey = (key: string): string => `${key}-outline`;

function factsOf(value: unknown): FileFacts | undefined {
  const file = typeof value === 'string' && value.length >= shortestFile && fileStart.test(value) && parseFile(value);
  return file ? { type: file.type || 'image/jpeg', size: file.size } : undefined;
}

/**
 * As JSON, or undefined when the value holds no file. Files are marked with `key`, which is random, so no value
 * can imitate one.
 */
export function writeOutline(value: unknown, key: string): string | undefined {
  let hasFiles = false;
  const json = JSON.stringify(value, (_name, item: unknown) => {
    const facts = factsOf(item);
    hasFiles ||= facts !== undefined;
    return facts ? { [key]: facts } : item;
  });
  return hasFiles ? json : undefined;
}

export function readOutline<Part>(
  read: ReadPart,
  requestId: string,
  part: Part,
  describe: (file: FileFacts) => string,
): Promise<Part> {
  return replacePlaceholders(part, async ({ key, hasFiles }) => {
    if (!hasFiles) return JSON.parse(await requirePart(read, requestId, key));
    return JSON.parse(await requirePart(read, requestId, outlineKey(key)), (_name, item: unknown) => {
      const facts = (item as Record<string, FileFacts | undefined> | null)?.[key];
      return facts ? describe(facts) : item;
    });
  });
}
