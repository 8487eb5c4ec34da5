// A waiting request's values without its files, which lists, reminders and ACLs do not need to read.
import type { Texts, Values } from '../../elements/model/index.ts';
import { formatBytes, typeName } from '../../elements/model/internal.ts';
import type { StoredRequest } from '../store/store.ts';
import type { Site } from './site.ts';

/** `v` comes from `peek` or from a list. In the answer, each file is its kind and size, as a summary words them. */
export function outlineOf({ store }: Site, { id, v }: Pick<StoredRequest, 'id' | 'v'>, texts: Texts): Promise<Values> {
  return store.outline(id, v, ({ type, size }) =>
    texts.message('file', { type: typeName(type), size: formatBytes(size, texts.lang) }),
  );
}
