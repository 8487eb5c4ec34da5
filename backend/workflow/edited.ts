// A form shows the values of the moment when it opened. Those that nobody touched must not replace newer ones.
import { attrNames, openStep, type Values } from '../../elements/model/index.ts';
import { without } from '../values.ts';
import { checkContext, type Site } from './site.ts';
import type { Visit } from './visit.ts';

/** The body with, for each attr that is not `edited`, the value that opening the step would give now. */
export function withCurrentValues(site: Site, visit: Visit, body: Values, edited: string[]): Values {
  const { caller, attrs, v: opened } = visit;
  const { v, v_inactive } = openStep(attrs, opened, checkContext(site, caller.texts));
  // A box that is left unticked is an answer, even where there was no value.
  const untouched = attrNames(attrs).filter((name) => !edited.includes(name) && body[name] !== false);
  return { ...without(body, untouched), ...without({ ...v_inactive, ...v }, edited) };
}
