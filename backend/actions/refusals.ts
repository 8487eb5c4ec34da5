import { type Catalog, createTexts, type Texts, withCatalog } from '../../elements/model/index.ts';
import type { RefusedValueError } from '../directory/people.ts';
import { ComptexError, type ErrorStatus } from '../errors.ts';
import type { HookRequest } from '../step.ts';

const catalog = {
  passwordRefused: [
    'The directory refuses this password ({reason}). Choose another one.',
    'L’annuaire refuse ce mot de passe ({reason}). Choisissez-en un autre.',
  ],
  valueTaken: [
    'Another account already has this value of {attr}. Enter another one.',
    'Un autre compte a déjà cette valeur de {attr}. Saisissez-en une autre.',
  ],
  valueMissing: ['The directory needs a value for {attr}.', 'L’annuaire a besoin d’une valeur pour {attr}.'],
  valueRefused: [
    'The directory refuses this value of {attr} ({reason}).',
    'L’annuaire refuse cette valeur de {attr} ({reason}).',
  ],
  loginFixed: ['The login of an account cannot be changed.', 'L’identifiant d’un compte ne peut pas être modifié.'],
  accountGone: ['The account {login} no longer exists.', 'Le compte {login} n’existe plus.'],
  accountOutOfReach: [
    'There is no account {login} that you may open here.',
    'Il n’y a pas de compte {login} que vous puissiez ouvrir ici.',
  ],
  notADuplicate: [
    'This account is not one of the likely duplicates that you may see. Choose again.',
    'Ce compte ne fait pas partie des doublons probables que vous pouvez voir. Choisissez à nouveau.',
  ],
  unknownProfile: ['Choose one of the profiles.', 'Choisissez l’un des profils.'],
  missingParameter: [
    'The address of this page lacks its “{name}” parameter. Open the page from the link or the list that leads to it.',
    'Il manque le paramètre « {name} » dans l’adresse de cette page. Ouvrez-la depuis le lien ou la liste qui y mène.',
  ],
  wrongParameter: [
    'The “{name}” parameter in the address of this page is wrong. {reason}',
    'Le paramètre « {name} » dans l’adresse de cette page est incorrect. {reason}',
  ],
} satisfies Catalog;

type Code = keyof typeof catalog;
type Params = Record<string, string>;

export function textsOf(req: HookRequest): Texts {
  return withCatalog({ ...createTexts(req.lang), translate: (text) => req.translate(text) }, catalog);
}

export function refuse(req: HookRequest, status: ErrorStatus, code: Code, params?: Params): ComptexError {
  return new ComptexError(status, textsOf(req).message(code, params), { code });
}

/** A 400 that the form shows beside the field, in the person's language. */
export function refuseField(
  req: HookRequest,
  attrName: string,
  code: Code,
  params?: Params,
  cause?: unknown,
): ComptexError {
  const message = textsOf(req).message(code, params);
  return new ComptexError(400, message, { code, attrName, errors: [{ attrName, code, message }], cause });
}

const codes = { taken: 'valueTaken', missing: 'valueMissing', invalid: 'valueRefused' } as const;

export function fieldError(req: HookRequest, cause: RefusedValueError): ComptexError {
  const { attrName, refusal, message: reason } = cause;
  const code = attrName === 'userPassword' ? 'passwordRefused' : codes[refusal];
  return refuseField(req, attrName, code, { attr: attrName, reason }, cause);
}
