import { setImmediate as nextTurn } from 'node:timers/promises';

/** The items, `size` at a time. Other calls get a turn between two slices. */
export async function* inSlices<Item>(items: Iterable<Item>, size: number): AsyncGenerator<Item[]> {
  let slice: Item[] = [];
  for (const item of items) {
    if (slice.length === size) {
      yield slice;
      slice = [];
      await nextTurn();
    }
    slice.push(item);
  }
  if (slice.length) yield slice;
}
