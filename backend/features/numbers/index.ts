// Numbers such as `uidNumber`, each given once. docs/provisioning.md describes them.
import { createMapping } from '../../directory/mapping.ts';
import { actionKeys, tagsWithin } from '../../hook-tags.ts';
import type { Feature } from '../feature.ts';
import { recordsKey } from './allocate.ts';

export const numbers: Feature = {
  extension: () => ({ request: ({ store }) => ({ [recordsKey]: store.expiring }) as object }),

  problems({ steps, ldap }) {
    const { writableAttrNames } = createMapping(ldap?.attributes);
    return Object.entries(steps).flatMap(([name, step]) =>
      actionKeys.flatMap((key) =>
        tagsWithin(step[key]).flatMap(({ origin }) => {
          const attrName = String(origin?.args[0]);
          if (origin?.name !== 'allocateNumber' || writableAttrNames.includes(attrName)) return [];
          const message = `allocateNumber: ${attrName} would not be written. Add \`${attrName}: {}\` to ldap.attributes.`;
          return { path: `steps.${name}.${key}`, message };
        }),
      ),
    );
  },
};
