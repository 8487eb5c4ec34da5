// A link carries the texts and the look in its fragment, which a browser sends to no server.
import { byPane, isRecord, readSources, type Sources } from '../source/setup.ts';
import { readLook, type Look } from './look.ts';

export interface Shared {
  sources: Sources;
  look: Look;
}

export const SHARE_PREFIX = '#share=';
const MAX_LINK_LENGTH = 32_000;
const MAX_UNPACKED_BYTES = 300_000;

/** Its message is for the person. */
export class LinkError extends Error {}

const tooBig = (): LinkError => new LinkError('This form is too big for a link.');

/** Stops at the limit: a short link can unpack to a thousand times its size. */
async function transform(input: BlobPart, by: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = new Blob([input]).stream().pipeThrough(by).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0, chunk; !(chunk = await reader.read()).done; chunks.push(chunk.value)) {
    if ((size += chunk.value.length) <= MAX_UNPACKED_BYTES) continue;
    await reader.cancel();
    throw tooBig();
  }
  return new Blob(chunks);
}

export async function toFragment(shared: Shared): Promise<string> {
  const json = new Blob([JSON.stringify(shared)]);
  if (json.size > MAX_UNPACKED_BYTES) throw tooBig();
  // Unlike `deflate-raw`, `deflate` has a checksum, which tells a link that was cut or changed.
  const bytes = new Uint8Array(await (await transform(json, new CompressionStream('deflate'))).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const fragment = SHARE_PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (fragment.length > MAX_LINK_LENGTH) throw tooBig();
  return fragment;
}

export async function fromFragment(fragment: string): Promise<Shared> {
  if (fragment.length > MAX_LINK_LENGTH) throw tooBig();
  try {
    const base64 = fragment.slice(SHARE_PREFIX.length).replaceAll('-', '+').replaceAll('_', '/');
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const shared: unknown = JSON.parse(await (await transform(bytes, new DecompressionStream('deflate'))).text());
    const { sources: given, look } = isRecord(shared) ? shared : {};
    const sources = readSources(given);
    // An editor has one kind of line break, and a text must be the same once it has been through one.
    if (sources) return { sources: byPane((pane) => sources[pane].replace(/\r\n?/g, '\n')), look: readLook(look) };
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError('This link is cut short or damaged. Ask for it again.');
}
