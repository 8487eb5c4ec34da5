// What a backend would say of a setup and of a submission, from the package's own model. It runs in a worker.
import {
  acceptSubmission,
  attrNames,
  closestName,
  createTexts,
  openStep,
  todayIn,
  translateAttrs,
  type Accepted,
  type Attrs,
  type CheckContext,
  type Values,
} from 'comptex/model';
import { schemaOf, type Schema } from '../source/schema.ts';
import type { PlacedRemark, Setup } from '../source/setup.ts';
import { closeFrames } from './frames.ts';
import { removeSlowPatterns } from './patterns.ts';
import { applyRules } from './rules.ts';
import { findSchemaProblems } from './schema-problems.ts';

export interface Judgement {
  remarks: PlacedRemark[];
  /** Absent when the attrs have an error. */
  form?: {
    /** Without what could stall the page, or reach another host. */
    attrs: Attrs;
    /** The stored values that a browser would not get. */
    withheld: string[];
  };
}

const SLOW_PATTERN =
  'This pattern may backtrack for long enough to stall a page or a server. The live form skips it; “Errors” still applies it.';

const OTHER_PAGE = 'The playground frames only its own sample page, so it shows this address as text.';

function contextOf(lang: string, { translations, options }: Partial<Setup>): CheckContext {
  return { texts: createTexts(lang, translations), today: todayIn(undefined), country: options?.country };
}

/** A config's own schema checks these, and does not run in a browser. */
function schemaRemarks(pane: 'labels' | 'options' | 'translations', data: unknown, schema: Schema): PlacedRemark[] {
  return findSchemaProblems(data ?? {}, schemaOf(pane, schema)).map(({ path, message, isUnknownKey }) => ({
    pane,
    path,
    message,
    part: isUnknownKey ? 'key' : 'value',
    severity: 'error',
  }));
}

function strayValues(attrs: Attrs, values: Values): PlacedRemark[] {
  const names = [...attrNames(attrs), 'various'];
  return Object.keys(values)
    .filter((name) => !names.includes(name))
    .map((path) => {
      const meant = closestName(path, names);
      const message = `No attr has this name, so the server drops it.${meant ? ` Did you mean "${meant}"?` : ''}`;
      return { pane: 'values', path, message, part: 'key', severity: 'warning' };
    });
}

/** A pane that does not parse is absent. */
export function judge(setup: Partial<Setup>, schema: Schema, samplePath: string): Judgement {
  const { values = {} } = setup;
  const remarks = [
    ...applyRules(setup),
    ...(['labels', 'options', 'translations'] as const).flatMap((pane) => schemaRemarks(pane, setup[pane], schema)),
  ];
  if (!setup.attrs || remarks.some(({ pane, severity }) => pane === 'attrs' && severity === 'error'))
    return { remarks };

  const attrs = structuredClone(setup.attrs);
  const warn = (paths: string[], message: string): unknown =>
    remarks.push(
      ...paths.map((path): PlacedRemark => ({ pane: 'attrs', path, message, part: 'value', severity: 'warning' })),
    );
  warn(removeSlowPatterns(attrs, values), SLOW_PATTERN);
  warn(closeFrames(attrs, values, samplePath), OTHER_PAGE);
  const { v, v_inactive } = openStep(attrs, values, contextOf('en', {}));
  const withheld = Object.keys(values).filter((name) => !Object.hasOwn({ ...v, ...v_inactive }, name));
  return { remarks: [...remarks, ...strayValues(attrs, values)], form: { attrs, withheld } };
}

/** `v` has the form's values that are not empty, and its lists with their blank items. A browser also sends a blank for each stored one that was emptied. */
export function submit(setup: Setup, v: Values, lang: string): Promise<Accepted> {
  const context = contextOf(lang, setup);
  const blanks = Object.fromEntries(
    Object.entries(setup.values).map(([name, was]) => [name, Array.isArray(was) ? [] : '']),
  );
  return acceptSubmission(translateAttrs(setup.attrs, context.texts), setup.values, { ...blanks, ...v }, context);
}
