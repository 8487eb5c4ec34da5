// Measures JSON before it is parsed: 15 MB of `[{},{},…]` would take seconds and hundreds of megabytes to build.

export interface JsonLimits {
  depth: number;
  /** At any depth. An empty list or object counts as holding one. */
  values: number;
  /** In the outermost list or object. */
  items?: number;
  /** As written, escapes included. V8 hashes a very long key by its length alone, so many such keys all collide. */
  keyLength?: number;
}

/**
 * The first limit that the text passes. Whether it is JSON at all is left to the parser.
 * `onCut` is told where each comma of the outermost list or object is.
 */
export function passedLimit(
  text: string,
  limits: JsonLimits,
  onCut?: (at: number) => void,
): keyof JsonLimits | undefined {
  const { items: mostItems = Infinity, keyLength = Infinity } = limits;
  let [depth, values, items, stringLength] = [0, 0, 1, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const opening = at;
      at = closingQuote(text, opening);
      stringLength = at - opening - 1;
    } else if (character === ':' && stringLength > keyLength) return 'keyLength';
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{' || character === ',') {
      if (character !== ',' && ++depth > limits.depth) return 'depth';
      if (character === ',' && depth === 1) {
        if (++items > mostItems) return 'items';
        onCut?.(at);
      }
      if (++values > limits.values) return 'values';
    }
  }
  return undefined;
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}
