import type { Attrs } from '../../../elements/model/index.ts';

/** In any tab or branch. */
export function hasHomonymField(attrs: Attrs = {}): boolean {
  return Object.values(attrs).some(
    ({ uiType, properties, then, oneOf = [] }) =>
      uiType === 'homonym' ||
      hasHomonymField(properties) ||
      [then, ...oneOf].some((patch) => hasHomonymField(patch?.merge_patch_parent_properties)),
  );
}
