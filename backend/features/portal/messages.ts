import type { Catalog } from '../../../elements/model/index.ts';

export const portalMessages: Catalog = {
  unknownContext: ['There is no context named "{name}".', 'Il n’y a pas de contexte nommé « {name} ».'],
  searchTooLong: ['Search for {limit} characters at most.', 'Cherchez {limit} caractères au plus.'],
};
