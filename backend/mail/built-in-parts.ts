// What the built-in templates are made of.
// Styles are inline and the layout is one column, since mail programs drop style sheets and phones are narrow.
import type { Texts } from '../../elements/model/index.ts';

export const [blue, green, red] = ['#1d4f91', '#1a6b3c', '#b3261e'];

/** Pieces of a template. */
export interface Wording {
  subject: string;
  heading: string;
  lead: string;
}

/** What a message's `{placeholder}` becomes in a template. */
const tags = new Map(
  Object.entries({
    step: '{{step_title}}',
    site: '{{site_title}}',
    moderator: '{{#if moderator.displayName}}{{moderator.displayName}}{{^}}{{moderator.id}}{{/}}',
    since: '{{since}}',
    expires: '{{expires}}',
    total: '{{total}}',
    login: '{{login}}',
    when: '{{when}}',
    day: '{{last_day}}',
    deletion: '{{deletion_day}}',
    sponsor: '{{sponsor}}',
    more: '{{more}}',
  }),
);

/** A site can reword a message, which is text: it must not read as HTML, as a tag of Handlebars, or as another header. */
const inBody = (text: string): string => text.replace(/[&<>{}\\]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const inSubject = (text: string): string => text.replace(/[{}\\]/g, '').replace(/[\r\n]+/g, ' ');

function toTemplate(message: string, escape: (text: string) => string, known = tags): string {
  const pieces = message.split(/(\{\w+\})/);
  return pieces.map((piece, index) => (index % 2 && known.get(piece.slice(1, -1))) || escape(piece)).join('');
}

export const either = (variable: string, then: string, otherwise = ''): string =>
  `{{#if ${variable}}}${then}{{^}}${otherwise}{{/}}`;

export function eitherWording(variable: string, then: Wording, otherwise: Wording): Wording {
  const part = (key: keyof Wording): string => either(variable, then[key], otherwise[key]);
  return { subject: part('subject'), heading: part('heading'), lead: part('lead') };
}

export const muted = 'color:#535c66;font-size:14px';

export function row(title: string, value: string): string {
  return `<p style="margin:0;padding:10px 0;border-top:1px solid #d5dae0"><span style="${muted}">${title}</span><br>
<span style="white-space:pre-line">${value}</span></p>`;
}

export function button(label: string, url = 'sv_url', path = ''): string {
  return `{{#if ${url}}}<p style="margin:0 0 24px"><a href="{{${url}}}${path}" style="display:inline-block;padding:10px 20px;
border-radius:6px;background:#1d4f91;color:#ffffff;font-weight:600;text-decoration:none">${label}</a></p>{{/}}`;
}

export function layout(
  { message }: Texts,
  { subject, heading, lead }: Wording,
  colour: string,
  extra = '',
  about = '',
): string {
  const withStep = toTemplate(message('mail.subject'), inSubject, new Map(tags).set('subject', subject));
  return `Subject: ${either('step_title', withStep, subject)}${about}

<div style="padding:24px 12px;background:#f3f5f7;color:#1b1f24;font:16px/1.5 system-ui,'Segoe UI',Arial,sans-serif">
<div style="max-width:560px;margin:0 auto;overflow-wrap:anywhere">
<div style="padding:24px;background:#ffffff;border:1px solid #d5dae0;border-top:4px solid ${colour};border-radius:6px">
{{#if step_title}}<p style="margin:0 0 4px;${muted}">{{step_title}}</p>{{/}}
<h1 style="margin:0 0 12px;font-size:22px;line-height:1.25">${heading}</h1>
<p style="margin:0 0 20px">${lead}</p>
${extra}
</div>
<p style="margin:16px 0 0;text-align:center;${muted}">${toTemplate(message('mail.footer'), inBody)}</p>
</div>
</div>`;
}

/** The `mail.` messages, as pieces of a template. */
export function wordsOf(
  texts: Texts,
): Record<'say' | 'subjectOf', (key: string) => string> & Record<'wording' | 'brief', (mail: string) => Wording> {
  const say = (key: string): string => toTemplate(texts.message(`mail.${key}`), inBody);
  const subjectOf = (key: string): string => toTemplate(texts.message(`mail.${key}`), inSubject);

  function wording(mail: string): Wording {
    return { subject: subjectOf(`${mail}.subject`), heading: say(`${mail}.heading`), lead: say(`${mail}.lead`) };
  }

  /** Its subject is its heading too. */
  function brief(mail: string): Wording {
    return { subject: subjectOf(`${mail}.subject`), heading: say(`${mail}.subject`), lead: say(`${mail}.lead`) };
  }

  return { say, subjectOf, wording, brief };
}
