import type { Catalog } from '../../elements/model/index.ts';
import { patternMs } from '../pattern-guard.ts';

export const httpMessages: Catalog = {
  unknownRoute: ['There is nothing at this address.', 'Il n’y a rien à cette adresse.'],
  bodyNotJson: ['The body must be a JSON object.', 'Le corps de la requête doit être un objet JSON.'],
  bodyTooDeep: [
    'The body is nested more than {limit} levels deep.',
    'Le corps de la requête a plus de {limit} niveaux d’imbrication.',
  ],
  bodyTooFull: [
    'This is too large to send: the limit is {limit} values in all.',
    'Cet envoi est trop volumineux : la limite est de {limit} valeurs en tout.',
  ],
  bodyCutShort: [
    'The body did not arrive whole. Try again.',
    'Le corps de la requête est arrivé incomplet. Réessayez.',
  ],
  keyTooLong: [
    'A key of the body has more than {limit} characters.',
    'Une clé du corps de la requête compte plus de {limit} caractères.',
  ],
  tooMuchText: [
    'This is too large to send: the limit is {limit} characters of text in all, files aside.',
    'Cet envoi est trop volumineux : la limite est de {limit} caractères de texte en tout, hors fichiers.',
  ],
  stackedMarks: [
    'A text has more than {limit} accents on one letter. Type it instead of pasting it.',
    'Un texte porte plus de {limit} accents sur une même lettre. Tapez-le au lieu de le coller.',
  ],
  patternTooSlow: [
    `Checking the format of this text takes too long: a form has ${patternMs.least} to ${patternMs.most} ms. Shorten it, or correct it.`,
    `La vérification du format de ce texte est trop longue : un formulaire dispose de ${patternMs.least} à ${patternMs.most} ms. Raccourcissez-le, ou corrigez-le.`,
  ],
  urlTooLong: [
    'This address is too long: the limit is {limit} characters.',
    'Cette adresse est trop longue : la limite est de {limit} caractères.',
  ],
  tooManyUploads: [
    'Too many files are being sent at once: the limit is {limit} bytes. Try again in a moment.',
    'Trop de fichiers sont en cours d’envoi : la limite est de {limit} octets. Réessayez dans un instant.',
  ],
  badComment: ['"comment" must be a text.', '« comment » doit être un texte.'],
  commentTooLong: ['Shorten this text to {limit} characters.', 'Raccourcissez ce texte à {limit} caractères.'],
  badCount: [
    '"{name}" must be a whole number from 1 to {limit}.',
    '« {name} » doit être un nombre entier de 1 à {limit}.',
  ],
  badToken: ['Search for {limit} characters at most.', 'Cherchez {limit} caractères au plus.'],
  badCursor: [
    '"after" must be taken from the Link header of the page before.',
    '« after » doit venir de l’en-tête Link de la page précédente.',
  ],
  badIdempotencyKey: [
    'The Idempotency-Key header must have 1 to {limit} characters.',
    'L’en-tête Idempotency-Key doit avoir de 1 à {limit} caractères.',
  ],
  bodyTooLarge: [
    'This is too large to send: the limit is {limit} bytes in all. Use smaller files.',
    'Cet envoi est trop volumineux : la limite est de {limit} octets en tout. Utilisez des fichiers plus petits.',
  ],
  tooManyWrites: [
    'Too many forms were sent from your address: the limit is {limit} a minute. Wait a minute, then try again.',
    'Trop de formulaires ont été envoyés depuis votre adresse : la limite est de {limit} par minute. Patientez une minute, puis réessayez.',
  ],
  originRefused: [
    'Pages of {origin} may not send forms here. The site’s administrator can add that origin to allowedOrigins.',
    'Les pages de {origin} ne peuvent pas envoyer de formulaire ici. L’équipe du site peut ajouter cette origine à allowedOrigins.',
  ],
  'serviceDown.store': [
    'The request store does not answer. Try again in a moment.',
    'La base des demandes ne répond pas. Réessayez dans un instant.',
  ],
  'serviceDown.directory': [
    'The directory does not answer. Try again in a moment.',
    'L’annuaire ne répond pas. Réessayez dans un instant.',
  ],
  'serviceDown.mail': [
    'The mail server does not answer. Try again in a moment.',
    'Le serveur de courriel ne répond pas. Réessayez dans un instant.',
  ],
  'serviceDown.sign-in': [
    'The sign-in server does not answer. Try again in a moment.',
    'Le serveur d’authentification ne répond pas. Réessayez dans un instant.',
  ],
  unexpectedError: [
    'Something went wrong on our side. If it happens again, give this reference to support: {errorId}',
    'Une erreur s’est produite de notre côté. Si elle se répète, donnez cette référence à l’assistance : {errorId}',
  ],
};
