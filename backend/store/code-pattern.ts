// The built-in ACLs compare codes with a regular expression that ignores case and extra spaces.
// This reads the codes back out of it, so that the index can narrow such a filter.

const frame = /^\^ \*\(\?:(.*)\) \*\(\?!\[\\s\\S\]\)$/s;
const alternatives = /^(?: \+|\||\\[\\^$.*+?()[\]{}|]|[^\\^$.*+?()[\]{}|\0])*$/;
const longestCode = 200;

/** One spelling for all the texts that a code matches. Undefined for a text too long to index. */
export function foldCode(text: string): string | undefined {
  const compact = text.replaceAll(' ', '');
  return compact.length <= longestCode ? compact.toUpperCase() : undefined;
}

/** The codes of a pattern that `requestsWithCode` wrote. Undefined for any other pattern. */
export function codesInPattern(pattern: unknown, options: unknown): string[] | undefined {
  const listed = typeof pattern === 'string' && options === 'i' ? frame.exec(pattern)?.[1] : undefined;
  if (listed === undefined || !alternatives.test(listed)) return undefined;
  return listed.replace(/\\(.)| \+|\|/g, (part, escaped?: string) => escaped ?? (part === '|' ? '\0' : '')).split('\0');
}
