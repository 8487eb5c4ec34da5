import type { Catalog } from '../../model/texts.ts';

export const homonymMessages: Catalog = {
  homonymSearching: ['Looking for existing accounts…', 'Recherche de comptes existants…'],
  homonymNone: [
    'No existing account looks like this person’s.',
    'Aucun compte existant ne ressemble à cette personne.',
  ],
  homonymOne: ['This person may already have an account.', 'Cette personne a peut-être déjà un compte.'],
  homonymSeveral: [
    '{count} existing accounts may be this person’s.',
    '{count} comptes existants sont peut-être à cette personne.',
  ],
  homonymOneOutOfReach: [
    'A similar account exists that you may not open.',
    'Il existe un compte semblable que vous n’avez pas le droit d’ouvrir.',
  ],
  homonymSeveralOutOfReach: [
    '{count} similar accounts exist that you may not open.',
    'Il existe {count} comptes semblables que vous n’avez pas le droit d’ouvrir.',
  ],
  homonymOutOfReachAdvice: [
    'Check with the person or an administrator before you make a new one.',
    'Vérifiez auprès de la personne ou d’un administrateur avant d’en créer un nouveau.',
  ],
  'homonymReason.names': ['Similar names, same date of birth', 'Noms proches, même date de naissance'],
  'homonymReason.mail': ['Same email address', 'Même adresse de courriel'],
  homonymDetail: ['Detail', 'Information'],
  homonymRequest: ['This request', 'Cette demande'],
  homonymAccount: ['Account {login}', 'Compte {login}'],
  homonymDiffers: ['differs', 'diffère'],
  homonymEmpty: ['No value', 'Aucune valeur'],
  homonymNoPhoto: ['This photo cannot be shown.', 'Cette photo ne peut pas être affichée.'],
  homonymSame: ['Same person as {name} ({login})', 'Même personne que {name} ({login})'],
  homonymUpdates: [
    'No account is made. The values of this request replace those of {login}.',
    'Aucun compte n’est créé. Les valeurs de cette demande remplacent celles de {login}.',
  ],
  homonymKeepsEnd: [
    'An end date is only ever moved later: an account that has none gets none.',
    'Une date de fin ne peut qu’être repoussée : un compte qui n’en a pas n’en reçoit pas.',
  ],
  homonymOther: ['Someone else: make a new account', 'Une autre personne : créer un nouveau compte'],
  homonymUnanswered: [
    'Say whether this is the same person, or someone else.',
    'Indiquez s’il s’agit de la même personne ou d’une autre.',
  ],
  homonymUnconfirmed: [
    'A similar account exists. To make a new one, confirm that this is someone else.',
    'Un compte semblable existe. Pour en créer un nouveau, confirmez qu’il s’agit d’une autre personne.',
  ],
  homonymFailed: ['Existing accounts could not be checked.', 'Les comptes existants n’ont pas pu être vérifiés.'],
  homonymUnchecked: [
    'Existing accounts must be checked first. Choose “Check again”.',
    'Les comptes existants doivent d’abord être vérifiés. Choisissez « Vérifier à nouveau ».',
  ],
  homonymRetry: ['Check again', 'Vérifier à nouveau'],
};
