import type { Attrs, Choice, Values } from '../model/attr.ts';
import type { StepAnswer, StepOptions } from '../model/protocol.ts';
import type { CheckContext } from '../model/reader.ts';
import type { Api } from './api.ts';

/** All that a form is made from, whether a backend or the page gave it. */
export interface FormSetup {
  attrs: Attrs;
  options: StepOptions;
  opened: Values;
  context: CheckContext;
  /** The values in the page's address, or those of the step before. */
  params: URLSearchParams;
  /** Set for a request that already exists. */
  id?: string;
  /** How many decisions the request had when it was read. */
  turn?: number;
  directoryValues?: Values;
  unmapped?: string[];
  /** Differs from one signed-in person to another. */
  viewer?: string;
  /** Absent when the page gave the attrs. */
  backend?: { api: Api; target: Target; answer: StepAnswer };
  /** Asks the backend for the choices of a `oneOf_async`. */
  search?: (key: string, token: string, limit: number) => Promise<Choice[]>;
}

/** Which step of which request. */
export interface Target {
  step: string;
  id: string;
  /** For the backend's hooks. */
  query: string;
  /** For the form: the query, and the hash. */
  params: string;
  /** What earlier browser steps showed in place of a stored value. Only labels read it. */
  masks?: Values;
  /** The element came here from that step, and can go back to it. */
  previous?: Stop;
}

/** A step that the element can open in place. */
export interface Stop {
  target?: Target;
}
