// A form shows the values of the moment when it opened. Those that nobody touched must not replace newer ones.
import { z } from 'zod';
import { attrNames, openStep, type Values } from '../../elements/model/index.ts';
import { ComptexError } from '../errors.ts';
import { checkContext, type Caller, type Site } from './site.ts';
import { without } from '../values.ts';
import type { Visit } from './visit.ts';

const longestHeader = 4000;

function editedNames({ header, texts }: Caller): string[] | undefined {
  const text = header('Comptex-Edited');
  if (text === undefined) return undefined;
  try {
    return z.array(z.string()).parse(JSON.parse(z.string().max(longestHeader).parse(text)));
  } catch {
    const message = texts.message('badEditedHeader', { limit: longestHeader });
    throw new ComptexError(400, message, { code: 'malformed' });
  }
}

/** The body with, for each attr that `Comptex-Edited` does not name, what a GET would answer now. */
export function withCurrentValues(site: Site, { caller, attrs, v: opened }: Visit, body: Values): Values {
  const edited = editedNames(caller);
  if (!edited) return body;
  const { v, v_inactive } = openStep(attrs, opened, checkContext(site, caller.texts));
  // A box that is left unticked is an answer, even where there was no value.
  const untouched = attrNames(attrs).filter((name) => !edited.includes(name) && body[name] !== false);
  return { ...without(body, untouched), ...without({ ...v_inactive, ...v }, edited) };
}
