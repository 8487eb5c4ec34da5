import type { Catalog, Texts } from '../../../elements/model/index.ts';
import { ComptexError } from '../../errors.ts';

export const importMessages = {
  'import.notAllowed': ['The step “{step}” takes no import.', 'L’étape « {step} » n’accepte pas d’import.'],
  'import.noImport': ['This site takes no import.', 'Ce site n’accepte pas d’import.'],
  'import.notRows': [
    'The body must be a JSON list, with one object for each row.',
    'Le corps doit être une liste JSON, avec un objet par ligne.',
  ],
  'import.notRow': [
    'This row is not a JSON object, or has too many keys.',
    'Cette ligne n’est pas un objet JSON, ou compte trop de clés.',
  ],
  'import.emptyRow': ['This row has no value for this form.', 'Cette ligne n’a aucune valeur pour ce formulaire.'],
  'import.badOption': ['“{name}” must be one of: {known}.', '« {name} » doit valoir : {known}.'],
  'import.tooManyRows': [
    'An import takes at most {limit} rows. Split the file.',
    'Un import accepte au plus {limit} lignes. Découpez le fichier.',
  ],
  'import.tooManyColumns': [
    'Line {line} has more than {limit} columns. Remove those that are not needed.',
    'La ligne {line} compte plus de {limit} colonnes. Retirez celles qui sont inutiles.',
  ],
  'import.workbookTooLarge': [
    'This workbook is too large: the limits are {megabytes} MB unpacked, {cells} cells, {sheets} sheets and {seconds} seconds to read it. Save the list alone, as CSV.',
    'Ce classeur est trop gros : les limites sont de {megabytes} Mo décompressés, {cells} cellules, {sheets} feuilles et {seconds} secondes de lecture. Enregistrez la liste seule, en CSV.',
  ],
  'import.textTooLarge': [
    'This file is too large: the limit is {cells} cells, empty ones included. Split it, or remove its empty columns.',
    'Ce fichier est trop gros : la limite est de {cells} cellules, vides comprises. Découpez-le, ou retirez ses colonnes vides.',
  ],
  'import.rowTooLong': [
    'Line {line} has more than {limit} characters. Shorten it.',
    'La ligne {line} compte plus de {limit} caractères. Raccourcissez-la.',
  ],
  'import.tableTooLarge': [
    'This table is too large: the limit is {limit} bytes, with the headers counted on each row. Split the file, or shorten its headers.',
    'Ce tableau est trop gros : la limite est de {limit} octets, en comptant les en-têtes à chaque ligne. Découpez le fichier, ou raccourcissez ses en-têtes.',
  ],
  'import.resultsTooLarge': [
    'This row was not tried: the results before it reached {limit} bytes. Send it again.',
    'Cette ligne n’a pas été essayée : les résultats précédents ont atteint {limit} octets. Renvoyez-la.',
  ],
  'import.tooManyParts': [
    'This form has more than {parts} parts, or one with over {bytes} bytes of headers. Send the file alone.',
    'Ce formulaire compte plus de {parts} parties, ou une partie a plus de {bytes} octets d’en-têtes. Envoyez le fichier seul.',
  ],
  'import.emptyFile': ['This file is empty.', 'Ce fichier est vide.'],
  'import.notTable': [
    'This file is neither CSV nor xlsx, or it is damaged. Save it as “CSV UTF-8” or as xlsx.',
    'Ce fichier n’est ni un CSV ni un xlsx, ou il est endommagé. Enregistrez-le en « CSV UTF-8 » ou en xlsx.',
  ],
  'import.oldWorkbook': [
    'This is an xls workbook, or one with a password. Save it as xlsx without a password, or as CSV.',
    'Ce classeur est au format xls, ou protégé par un mot de passe. Enregistrez-le en xlsx sans mot de passe, ou en CSV.',
  ],
  'import.unknownEncoding': [
    '“{encoding}” is not a known encoding. Try utf-8, windows-1252 or macintosh.',
    '« {encoding} » n’est pas un encodage connu. Essayez utf-8, windows-1252 ou macintosh.',
  ],
  'import.brokenEncoding': [
    'Line {line} is not in {encoding}, unlike the rest of the file. Type its accents again, and save as “CSV UTF-8”.',
    'La ligne {line} n’est pas en {encoding}, contrairement au reste du fichier. Retapez ses accents, puis enregistrez en « CSV UTF-8 ».',
  ],
  'import.openQuote': [
    'Line {line} has a quotation mark (") that does not close its cell. Remove it, or double it.',
    'La ligne {line} contient un guillemet (") qui ne ferme pas sa cellule. Retirez-le, ou doublez-le.',
  ],
  'import.noHeader': [
    'Line {line} holds values, and no line above it names the columns. Add one.',
    'La ligne {line} contient des valeurs, et aucune ligne au-dessus ne nomme les colonnes. Ajoutez-en une.',
  ],
  'import.otherOrder': [
    'The header on line {line} names other columns than this import takes. It needs, in this order: {columns}.',
    'L’en-tête de la ligne {line} nomme d’autres colonnes que celles de cet import. Il attend, dans cet ordre : {columns}.',
  ],
  'import.raggedRow': [
    'Line {line} has the wrong number of cells: {found} instead of {expected}. Look for a missing or extra separator.',
    'La ligne {line} n’a pas le bon nombre de cellules : {found} au lieu de {expected}. Cherchez un séparateur manquant ou en trop.',
  ],
  'import.column': ['Column {number}', 'Colonne {number}'],
  'import.ambiguousDate': [
    '“{text}” may be {dayFirst} or {monthFirst}. Say which comes first, day or month, or write it like 2026-12-31.',
    '« {text} » peut être le {dayFirst} ou le {monthFirst}. Indiquez l’ordre du jour et du mois, ou écrivez la date comme 2026-12-31.',
  ],
  'import.shortYear': [
    '“{text}” does not tell the century. Write the year with 4 digits.',
    '« {text} » n’indique pas le siècle. Écrivez l’année avec 4 chiffres.',
  ],
  'import.notDate': [
    '“{text}” is not a real date, or not in the order of the others. Write it like 2026-12-31.',
    '« {text} » n’est pas une date réelle, ou ne suit pas l’ordre des autres. Écrivez-la comme 2026-12-31.',
  ],
  'import.ambiguousNumber': [
    '“{text}” may have decimals or thousands. Remove the separator for thousands, or add a final zero for decimals.',
    '« {text} » peut avoir des décimales ou des milliers. Retirez le séparateur pour des milliers, ou ajoutez un zéro final pour des décimales.',
  ],
  'import.notYesOrNo': ['“{text}” is neither yes nor no.', '« {text} » n’est ni oui ni non.'],
  'import.spoiltCell': [
    'The spreadsheet wrote “{text}” in place of the value. Format the column as text, and enter the value again.',
    'Le tableur a écrit « {text} » à la place de la valeur. Passez la colonne au format texte, puis ressaisissez la valeur.',
  ],
} as const satisfies Catalog;

type Params = Record<string, string | number>;
export type FaultCode = keyof typeof importMessages extends `import.${infer Code}` ? Code : never;

const overLimit: FaultCode[] = [
  'tooManyRows',
  'tooManyColumns',
  'tooManyParts',
  'rowTooLong',
  'workbookTooLarge',
  'textTooLarge',
  'tableTooLarge',
  'resultsTooLarge',
];

/** What is wrong with a file or a cell. The readers know no language: it is worded where it is answered. */
export class ImportFault extends Error {
  override readonly name = 'ImportFault';
  readonly code: FaultCode;
  readonly params: Params;

  constructor(code: FaultCode, params: Params = {}, options?: ErrorOptions) {
    super(code, options);
    this.code = code;
    this.params = params;
  }

  wordedIn(texts: Texts): { code: string; message: string } {
    return { code: this.code, message: texts.message(`import.${this.code}`, this.params) };
  }

  asRefusal(texts: Texts): ComptexError {
    const { code, message } = this.wordedIn(texts);
    if (overLimit.includes(this.code)) return new ComptexError(413, message, { code: 'tooLarge' });
    return new ComptexError(code === 'notAllowed' || code === 'noImport' ? 403 : 400, message, { code });
  }
}
