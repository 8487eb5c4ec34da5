// What the page's address asks to open.
import { examples, fragmentOf, sourcesOf } from '../gallery/gallery.ts';
import type { Sources } from '../source/setup.ts';
import { recall } from './drafts.ts';
import { readLook, type Look } from './look.ts';
import { fromFragment, SHARE_PREFIX } from './share.ts';

export interface Start {
  fragment: string;
  title: string;
  summary: string;
  /** Set for a link, whose reader must not take their own edits for the sender's. */
  editedTitle?: string;
  /** Before any edit. */
  sources: Sources;
  look: Look;
  /** Where changes to the look are kept. A link has its own, so that it leaves the author's alone. */
  lookKey: string;
  /** Why this is not what was asked for. */
  problem?: string;
}

export const LAST_OPENED = 'last';

function exampleAt(fragment: string, problem?: string): Start {
  const example = examples.find((one) => fragmentOf(one) === fragment);
  if (!example) return exampleAt(fragmentOf(examples[0]!), problem);
  const sources = sourcesOf(example, new URL('.', location.href).pathname);
  return { ...example, fragment, sources, look: readLook(recall('look')), lookKey: 'look', problem };
}

export async function findStart(asked: string): Promise<Start> {
  const fragment = asked || String(recall(LAST_OPENED) ?? '');
  if (!fragment.startsWith(SHARE_PREFIX)) {
    const isKnown = !asked || examples.some((one) => fragmentOf(one) === asked);
    return exampleAt(fragment, isKnown ? undefined : 'The gallery has no such example.');
  }
  try {
    const { sources, look } = await fromFragment(fragment);
    const lookKey = `look${fragment}`;
    const summary = 'It came in a link. Your edits stay in this browser.';
    return {
      fragment,
      title: 'A shared form',
      editedTitle: 'A shared form, with your edits',
      summary,
      sources,
      look: readLook(recall(lookKey) ?? look),
      lookKey,
    };
  } catch (error) {
    return exampleAt('', (error as Error).message);
  }
}
