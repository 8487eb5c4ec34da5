import { asList } from '../model/check.ts';
import { isScalar } from '../model/values.ts';
import { isSensitive } from './drafts.ts';
import type { Target } from '../session/form-setup.ts';
import type { Session } from '../session/session.ts';

/** A longer value reaches the next form, but not the query of its calls: servers refuse long addresses. */
const MAX_QUERY_VALUE = 500;

export interface NextStep {
  target: Target;
  /** Passwords, files and rows: they go from memory to the attrs of the same name. */
  inMemory: [name: string, value: unknown][];
}

/** Where `/step`, `/step/id` or `/step?a=b` leads, with the values that go along. Undefined for any other address. */
export function nextStepOf(url: string, from: Target, session: Session): NextStep | undefined {
  const [, step, id = 'new', own] = /^\/([^/?#\\]+)(?:\/([^/?#]+))?\/?(?:\?([^#]*))?(?:#.*)?$/.exec(url) ?? [];
  if (!step) return undefined;
  const [query, params] = [new URLSearchParams(from.query), new URLSearchParams(from.params)];
  function carry(name: string, values: unknown[]): void {
    for (const list of [query, params]) list.delete(name);
    for (const text of values.map(String)) {
      params.append(name, text);
      if (text.length <= MAX_QUERY_VALUE) query.append(name, text);
    }
  }

  const inMemory: NextStep['inMemory'] = [];
  for (const { name, attr, value } of session.form.fields()) {
    if (attr.toUserOnly || value === undefined) continue;
    if (isSensitive(session, name) || !asList(value).every(isScalar)) inMemory.push([name, value]);
    else carry(name, asList(value));
  }
  const given = new URLSearchParams(own);
  for (const name of given.keys()) carry(name, given.getAll(name));
  return {
    target: {
      step: decodeURIComponent(step),
      id: decodeURIComponent(id),
      query: String(query),
      params: String(params),
    },
    inMemory,
  };
}
