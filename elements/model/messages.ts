import type { Catalog } from './texts.ts';

/** The key of a check's message is also its error `code`; the four wordings of `required` share one. */
export const checkMessages: Catalog = {
  required: ['This field is required. Fill it in.', 'Ce champ est obligatoire. Renseignez-le.'],
  requiredChoice: ['An answer is required. Choose an option.', 'Une réponse est obligatoire. Choisissez une option.'],
  requiredTick: ['This box is required. Tick it to continue.', 'Cette case est obligatoire. Cochez-la pour continuer.'],
  type: [
    'This is not the kind of value expected. Enter it again.',
    'Cette valeur n’a pas le type attendu. Ressaisissez-la.',
  ],
  lineBreak: ['Write this on one line.', 'Écrivez ce texte sur une seule ligne.'],
  controlCharacter: [
    'This text holds an invisible character. Type it instead of pasting it.',
    'Ce texte contient un caractère invisible. Tapez-le au lieu de le coller.',
  ],
  minlength: ['Use at least {limit} characters.', 'Saisissez au moins {limit} caractères.'],
  maxlength: ['Use at most {limit} characters.', 'Saisissez au plus {limit} caractères.'],
  pattern: ['This is not in the expected format. Check it.', 'Le format n’est pas celui attendu. Vérifiez la saisie.'],
  oneOf: ['Choose one of the options offered.', 'Choisissez l’une des options proposées.'],
  email: [
    'Enter an email address, like name@example.org.',
    'Saisissez une adresse de courriel, comme nom@example.org.',
  ],
  date: [
    'Enter a real date: day, month and 4-digit year.',
    'Saisissez une date réelle : jour, mois et année à 4 chiffres.',
  ],
  yes: ['Yes', 'Oui'],
  no: ['No', 'Non'],
  allowedChars: ['Remove these characters: {characters}', 'Retirez ces caractères : {characters}'],
  space: ['space', 'espace'],
  digits: ['Use digits only.', 'Utilisez seulement des chiffres.'],
  integer: ['Enter a whole number, like 12.', 'Saisissez un nombre entier, comme 12.'],
  number: ['Enter a number, like 3.5.', 'Saisissez un nombre, comme 3,5.'],
  min: ['Enter {limit} or more.', 'Saisissez {limit} ou plus.'],
  max: ['Enter {limit} or less.', 'Saisissez {limit} ou moins.'],
  datetime: ['Enter a real date and a time.', 'Saisissez une date réelle et une heure.'],
  minDate: ['Enter a date on or after {limit}.', 'Saisissez une date à partir du {limit}.'],
  maxDate: ['Enter a date on or before {limit}.', 'Saisissez une date jusqu’au {limit}.'],
  requiredFile: ['A file is required. Add one.', 'Un fichier est obligatoire. Ajoutez-le.'],
  url: ['Enter a web address that starts with https://', 'Saisissez une adresse web commençant par https://'],
  phone: [
    'Enter a phone number, like 01 99 00 12 34 or +44 20 7946 0123.',
    'Saisissez un numéro de téléphone, comme 01 99 00 12 34 ou +44 20 7946 0123.',
  ],
  frenchMobilePhone: [
    'Enter a French mobile number, like 06 39 98 12 34.',
    'Saisissez un numéro de portable français, comme 06 39 98 12 34.',
  ],
  frenchPostalCode: ['Enter a postcode of 5 digits.', 'Saisissez un code postal à 5 chiffres.'],
  siret: ['Enter the 14 digits of the SIRET.', 'Saisissez les 14 chiffres du SIRET.'],
  siretKey: ['This SIRET has a mistake. Check each digit.', 'Ce SIRET contient une erreur. Vérifiez chaque chiffre.'],
  postalAddress: [
    'Enter the whole address: street, postcode, town and country.',
    'Saisissez l’adresse complète : voie, code postal, ville et pays.',
  ],
  fileType: ['Choose a file of this kind: {types}.', 'Choisissez un fichier de ce type : {types}.'],
  fileTooBig: ['This file is too big. Choose one of at most {limit}.', 'Ce fichier est trop gros. Limite : {limit}.'],
  fileTooSmall: [
    'This file is too small. Choose one of at least {limit}.',
    'Ce fichier est trop petit. Minimum : {limit}.',
  ],
  photo: ['Add a photo in JPEG format.', 'Ajoutez une photo au format JPEG.'],
  photoSize: ['Add a photo of {width} × {height} pixels.', 'Ajoutez une photo de {width} × {height} pixels.'],
  minItems: ['Give at least {limit} entries.', 'Donnez au moins {limit} entrées.'],
  maxItems: ['Give at most {limit} entries.', 'Donnez au plus {limit} entrées.'],
  file: ['{type} file, {size}', 'Fichier {type}, {size}'],
};
