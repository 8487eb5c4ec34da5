import { checkBounds, checkCharacters } from './bounds.ts';
import { readInstant, resolveDay } from './calendar.ts';
import { checkList } from './check-list.ts';
import { findAmongMany } from './choice-index.ts';
import { extraRules, type ExtraRules } from './extra-rules.ts';
import { checkMessages } from './messages.ts';
import { contactReaders } from './read-contact.ts';
import { readFile, readPhoto } from './read-file.ts';
import { numberReaders } from './read-number.ts';
import { Refusal } from './reader.ts';
import type { Catalog } from './texts.ts';

const messages: Catalog = {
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

const rules: ExtraRules = {
  readers: {
    ...contactReaders,
    ...numberReaders,
    datetime: (input) => readInstant(input) ?? new Refusal('datetime'),
    fileUpload: readFile,
    photoUpload: readPhoto,
    cameraSnapshot: readPhoto,
  },
  checkBounds,
  checkCharacters,
  checkList,
  findChoice: findAmongMany,
  resolveDay,
};

export function installExtraRules(): void {
  Object.assign(extraRules, rules);
  Object.assign(checkMessages, messages);
}
