import type { Catalog } from '../../model/texts.ts';

export const catalogMessages: Catalog = {
  catalogLoading: ['Loading…', 'Chargement…'],
  nothingToStart: ['There is no form for you to start here.', 'Aucun formulaire ne vous est proposé ici.'],
  personLabel: ['Who is it for?', 'De qui s’agit-il ?'],
  personHint: [
    'Type a name, a login or a mail address.',
    'Saisissez un nom, un identifiant ou une adresse de courriel.',
  ],
  personNone: ['Nobody matches “{text}”.', 'Personne ne correspond à « {text} ».'],
  personOne: ['1 person found.', '1 personne trouvée.'],
  personMany: ['{count} people found.', '{count} personnes trouvées.'],
  personCut: [
    'More than {count} people match. Type more to narrow the list.',
    'Plus de {count} personnes correspondent. Précisez votre recherche.',
  ],
  personSkip: ['Go on without choosing anyone', 'Continuer sans choisir personne'],
};
