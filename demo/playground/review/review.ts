// From the five texts to what is wrong in each, and to a form when nothing is.
import { parseSource, spanOf } from '../source/parse.ts';
import { byPane, panes, type Finding, type Pane, type Setup, type Sources } from '../source/setup.ts';
import { inBackground } from './background.ts';
import type { Judgement } from './server.ts';
import { findBrokenTemplates } from './templates.ts';

export interface GoodForm extends NonNullable<Judgement['form']> {
  setup: Setup;
}

export interface Review {
  findings: Record<Pane, Finding[]>;
  /** Absent after an error. */
  form?: GoodForm;
}

/** For each pane. Past that, more do not help. */
const MAX_FINDINGS = 50;

const judge = inBackground('judge');

function failed({ message }: Error): Judgement {
  return { remarks: [{ pane: 'attrs', path: '', message, part: 'key', severity: 'error' }] };
}

/** Undefined when a newer review has taken its place. */
export async function review(sources: Sources): Promise<Review | undefined> {
  const parsed = byPane((pane) => parseSource(sources[pane], pane));
  const setup = byPane((pane) => parsed[pane].data) as Partial<Setup>;
  const judgement = await judge(setup).catch(failed);
  if (!judgement) return undefined;
  const remarks = [
    ...judgement.remarks,
    ...(await findBrokenTemplates(judgement.form?.attrs, setup.labels, judgement.remarks)),
  ];

  const all = byPane((pane): Finding[] => [
    ...parsed[pane].findings,
    ...remarks
      .filter((remark) => remark.pane === pane)
      .map(({ path, part, message, severity }) => ({ ...spanOf(parsed[pane], path, part), message, severity })),
  ]);
  const isGood = panes.every((pane) => all[pane].every(({ severity }) => severity === 'warning'));
  const errorsFirst = (a: Finding, b: Finding): number => a.severity.localeCompare(b.severity) || a.from - b.from;
  return {
    findings: byPane((pane) => all[pane].sort(errorsFirst).slice(0, MAX_FINDINGS)),
    form: isGood && judgement.form ? { ...judgement.form, setup: setup as Setup } : undefined,
  };
}
