import type { Catalog } from '../../../elements/model/index.ts';

export const challengeMessages: Catalog = {
  challengeMissing: [
    'This form needs a check against automated requests, which did not come with it. Reload the page, then send it again.',
    'Ce formulaire nécessite une vérification contre les envois automatisés, qui n’a pas été reçue. Rechargez la page, puis renvoyez-le.',
  ],
  challengeWrong: [
    'The check against automated requests is not valid for this form. Send the form again.',
    'La vérification contre les envois automatisés n’est pas valable pour ce formulaire. Renvoyez-le.',
  ],
  challengeExpired: [
    'The check against automated requests is more than {minutes} minutes old. Send the form again.',
    'La vérification contre les envois automatisés date de plus de {minutes} minutes. Renvoyez le formulaire.',
  ],
  challengeSpent: [
    'The check against automated requests has been used already. Send the form again.',
    'La vérification contre les envois automatisés a déjà servi. Renvoyez le formulaire.',
  ],
  noChallenge: ['The step "{step}" has no challenge.', 'L’étape « {step} » ne demande pas de vérification.'],
  signInToImport: ['Sign in to import a file here.', 'Connectez-vous pour importer un fichier ici.'],
  'tooManySubmits.network': [
    'This form has reached its limit of {limit} an hour from your network. Try again in {minutes} min.',
    'Ce formulaire a atteint sa limite de {limit} par heure depuis votre réseau. Réessayez dans {minutes} min.',
  ],
  'tooManySubmits.account': [
    'This form has reached its limit of {limit} an hour for your account. Try again in {minutes} min.',
    'Ce formulaire a atteint sa limite de {limit} par heure pour votre compte. Réessayez dans {minutes} min.',
  ],
};
