import { textReader } from './read-text.ts';
import { Refusal, type Reader } from './reader.ts';

function parseUrl(text: string): unknown {
  try {
    if (/^https?:\/\/[^\s/\\]\S*$/i.test(text) && new URL(text).host) return text;
  } catch {
    // Refused below.
  }
  return new Refusal('url');
}

export const readUrl: Reader = textReader(parseUrl);
