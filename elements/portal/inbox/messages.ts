import type { Catalog } from '../../model/texts.ts';

export const inboxMessages: Catalog = {
  inboxLoading: ['Loading the requests…', 'Chargement des demandes…'],
  inboxSearch: ['Search the requests', 'Chercher une demande'],
  inboxSearchHint: [
    'Type the start of a name or of a mail address.',
    'Saisissez le début d’un nom ou d’une adresse de courriel.',
  ],
  inboxEmpty: [
    'No request waits for you. New ones appear here by themselves.',
    'Aucune demande ne vous attend. Les nouvelles s’afficheront ici d’elles-mêmes.',
  ],
  inboxNoMatch: ['No request matches “{text}”.', 'Aucune demande ne correspond à « {text} ».'],
  inboxOne: ['1 request.', '1 demande.'],
  inboxMany: ['{count} requests, oldest first.', '{count} demandes, les plus anciennes d’abord.'],
  inboxPage: ['Page {page}, oldest first.', 'Page {page}, les plus anciennes d’abord.'],
  inboxUnnamed: ['Request of {date}', 'Demande du {date}'],
  inboxToday: ['Today at {time}', 'Aujourd’hui à {time}'],
  inboxYesterday: ['Since yesterday', 'Depuis hier'],
  inboxDays: ['Waiting for {count} days', 'En attente depuis {count} jours'],
  inboxPages: ['Pages of requests', 'Pages de demandes'],
  inboxPrevious: ['Older requests', 'Plus anciennes'],
  inboxNext: ['Newer requests', 'Plus récentes'],
  inboxStale: ['This list may be out of date.', 'Cette liste n’est peut-être plus à jour.'],
};
