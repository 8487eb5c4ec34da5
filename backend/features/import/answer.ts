// The import's answers are long lists: they are bounded as bodies are, and written without holding up other calls.
import { createPace } from '../../pace.ts';

/** An answer is larger than its file, so a low limit on bodies does not lower this one. */
const leastLimit = 15_000_000;

export function mostAnswerBytes(bodyBytes = 0): number {
  return Math.max(leastLimit, bodyBytes);
}

export async function jsonList<Item>(items: Item[], toJson: (item: Item) => string): Promise<string> {
  const pace = createPace();
  const written = [];
  for (const item of items) {
    written.push(toJson(item));
    await pace();
  }
  return `[${written.join()}]`;
}
