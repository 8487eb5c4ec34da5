// What a moderator says in a `homonym` field.
import { z } from 'zod';
import type { DuplicateAnswers, MergeChoices } from '../../../elements/model/internal.ts';
import { createTexts, Form, type Values } from '../../../elements/model/index.ts';
import { refuseField } from '../../actions/refusals.ts';
import { subjectOf, withSubject } from '../../actions/subject.ts';
import { variousOf, without } from '../../values.ts';
import { onceForEach } from '../../workflow/attrs.ts';
import type { Visit } from '../../workflow/visit.ts';
import { hasHomonymField } from './field.ts';
import { planRecheck } from './recheck.ts';
import { among, searchDuplicates } from './search.ts';

const asksForDuplicate = onceForEach(hasHomonymField);

const answersSchema: z.ZodType<DuplicateAnswers> = z.object({
  $shown: z.array(z.string()).optional(),
  $unlisted: z.number().int().min(0).optional(),
  $merge: z.record(z.string(), z.enum(['account', 'request'])).optional(),
});

/** An earlier step chose between two values. One that this step has changed is no longer what was chosen from. */
function withoutOutdatedChoices(v: Values): Values {
  const subject = subjectOf(v);
  if (!subject?.choices) return v;
  const choices = without(subject.choices, Object.keys(variousOf(v).diff ?? {})) as MergeChoices;
  return withSubject(v, { ...subject, choices });
}

/** Makes the request about the chosen account, which must be a likely duplicate that the caller may see. */
export async function withChosenDuplicate(visit: Visit, v: Values, body: Values): Promise<Values> {
  const { req, attrs, v: opened, stored } = visit;
  // Most steps have no such field, and need not build their form again.
  if (!asksForDuplicate(attrs)) return withoutOutdatedChoices(v);
  const form = new Form(attrs, { context: { texts: createTexts(req.lang), today: req.today }, opened, submitted: v });
  const field = form.fields().find(({ attr, locked }) => attr.uiType === 'homonym' && !locked);
  if (!field) return withoutOutdatedChoices(v);

  const { data: answers } = answersSchema.safeParse(body);
  const isShown = (name: string): boolean => form.fields().some((one) => one.name === name && !one.attr.hidden);
  if (!answers || !Object.keys(answers.$merge ?? {}).every(isShown))
    throw refuseField(req, field.name, 'badDuplicateAnswers');
  const sought = { ...opened, ...v };
  planRecheck(visit, { field, v: sought, ...answers });

  const login = v[field.name];
  if (!login) return subjectOf(v)?.duplicate ? withSubject(v, undefined) : v;
  const reach = await req.accountsInReach();
  const found = reach ? (await searchDuplicates(req.people, field, sought, stored?.id)).duplicates : [];
  const [chosen] = await among(
    req.people,
    found.filter((one) => one.login === login),
    reach,
  );
  if (!chosen) throw refuseField(req, field.name, 'notADuplicate');
  return withSubject(v, { login: chosen.login, duplicate: true, ...(answers.$merge && { choices: answers.$merge }) });
}
