// What a rejection or a return would do, for its dialog: who is told, and what they could correct.
import { isDeepStrictEqual } from 'node:util';
import { acceptSubmission, Form, openStep } from '../../elements/model/index.ts';
import type { ApplicantMail, Attrs, FieldState, Moderation, Values } from '../../elements/model/index.ts';
import { isEmpty, isList } from '../../elements/model/internal.ts';
import { ServiceDownError } from '../errors.ts';
import { parseAddress } from '../mail/address.ts';
import { runAttrsOverride } from './hooks.ts';
import { applicantRecipients, applicantTemplate } from './mails.ts';
import { invalidValues, refusal } from './refusals.ts';
import { requireStillInScope } from './rights.ts';
import { checkContext, hookRequest, type Site } from './site.ts';
import { textsIn } from './typed.ts';
import type { Visit } from './visit.ts';

export type Declined = 'rejected' | 'returned';

/** A step's form as its reader has it when it opens. */
interface View {
  fields: FieldState[];
  v: Values;
}

const probeAddress = 'probe@example.org';

function viewOf(site: Site, { caller }: Visit, attrs: Attrs, stored: Values): View {
  const context = checkContext(site, caller.texts);
  const opened = openStep(attrs, stored, context);
  const v = { ...opened.v_inactive, ...opened.v };
  return { v, fields: new Form(opened.attrs, { context, opened: v }).fields().filter(({ attr }) => !attr.hidden) };
}

const editableIn = ({ fields }: View): FieldState[] => fields.filter(({ locked, visible }) => !locked && visible);

/** An author's function that fails here must not keep the request from opening: the dialog then says less. */
async function unlessFaulty<T>(site: Site, { step }: Visit, preview: Promise<T>): Promise<T | undefined> {
  try {
    return await preview;
  } catch (err) {
    if (!(err instanceof ServiceDownError))
      site.log.warn({ err, step: step.name }, 'What a rejection or a return would do cannot be told beforehand');
    return undefined;
  }
}

/** The form that the correction link would open. Unknown if an `action_pre` has a say, since it may need that link. */
async function correctionView(site: Site, visit: Visit): Promise<View | undefined> {
  const step = site.steps.get(visit.step.return_to!)!;
  if (step.action_pre) return undefined;
  const { id, v } = visit.stored!;
  const req = hookRequest(site, { texts: visit.caller.texts, query: {}, header: () => undefined });
  const sv = { id, step: step.name, v: { ...v }, history: visit.history };
  return viewOf(site, visit, await runAttrsOverride(site, step, req, sv), v);
}

function correctableOf(own: View, correction: View): Moderation['correctable'] {
  const editable = editableIn(correction).map(({ name }) => name);
  const names = editable.filter((name) => own.fields.some((field) => field.name === name));
  return { names, ...(names.length < editable.length && { unseen: true }) };
}

/** A moderator could send the correction link to themselves, so it must show and allow no more than their own form. */
function givesNoMore(own: View, correction: View): boolean {
  const editable = editableIn(own).map(({ name }) => name);
  return (
    editableIn(correction).every(({ name }) => editable.includes(name)) &&
    Object.entries(correction.v).every(([name, value]) => isDeepStrictEqual(value, own.v[name]))
  );
}

/** The editable attr that the mail follows. `notify_applicant.to` is any function, so it is tried with another address. */
async function addressAttrOf(site: Site, visit: Visit, own: View, to: string[]): Promise<string | undefined> {
  const { v } = visit.stored!;
  for (const { name, attr, value } of editableIn(own)) {
    const mayBeIt = to.length > 0 ? value === to[0] : isEmpty(value) && site.addressAttrs.includes(name);
    if (!mayBeIt || isList(attr)) continue;
    const probed = await applicantRecipients(site, visit.step, { ...v, [name]: probeAddress });
    if (isDeepStrictEqual(probed, [probeAddress])) return name;
  }
  return undefined;
}

async function mailsOf(site: Site, visit: Visit, own: View, correction?: View): Promise<Moderation['mails']> {
  const { step } = visit;
  const recipients = await applicantRecipients(site, step, visit.stored!.v);
  const shown = textsIn(own.v);
  const sent = recipients.length > 0;
  const to = sent && recipients.every((address) => shown.includes(address)) ? recipients : undefined;
  // At a step that opens by its link, anyone could have the site write to a stranger.
  const attrName = step.acls && (await addressAttrOf(site, visit, own, recipients));

  function rejected(): ApplicantMail | undefined {
    if (applicantTemplate(step, 'rejected')) return { sent, to, attrName };
    if (!step.action_rejected) return { sent: false };
    // A hook's own mail does not follow `notify_applicant.to`.
    return step.notify_applicant?.to ? undefined : { to, attrName };
  }
  const mayRedirect = correction && givesNoMore(own, correction);
  return {
    rejected: rejected(),
    returned: step.return_to ? { sent, to, attrName: mayRedirect ? attrName : undefined } : undefined,
  };
}

/** For a request that waits for this caller's decision. */
export async function previewDecline(site: Site, visit: Visit): Promise<Pick<Moderation, 'mails' | 'correctable'>> {
  const own = viewOf(site, visit, visit.attrs, visit.v);
  const correction = visit.step.return_to ? await unlessFaulty(site, visit, correctionView(site, visit)) : undefined;
  return {
    mails: await unlessFaulty(site, visit, mailsOf(site, visit, own, correction)),
    correctable: correction && correctableOf(own, correction),
  };
}

/** The one edit that a rejection or a return takes: the address of its mail, checked as a submit would check it. */
export async function acceptAddress(site: Site, visit: Visit, how: Declined, address: string): Promise<Values> {
  const { caller, step, attrs, v: opened, stored } = visit;
  const name = !stored?.returnedFrom && (await previewDecline(site, visit)).mails?.[how]?.attrName;
  if (!name) throw refusal(caller.texts, 'addressNotTaken');

  const context = checkContext(site, caller.texts);
  const { attr } = new Form(attrs, { context, opened }).get(name)!;
  const { v, errors } = await acceptSubmission({ [name]: attr }, opened, { [name]: address }, context);
  const isAddress = typeof v[name] === 'string' && parseAddress(v[name]);
  const error =
    errors.find(({ attrName }) => attrName === name) ??
    (isAddress ? undefined : { attrName: name, code: 'email', message: caller.texts.message('email') });
  if (error) throw invalidValues(error, [error]);

  const edit = v[name] === opened[name] ? {} : { [name]: v[name] };
  await requireStillInScope(site, caller, step, { opened, accepted: edit });
  return edit;
}
