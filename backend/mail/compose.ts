import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import type { Translations, Values } from '../../elements/model/index.ts';
import { languageQuery } from '../language.ts';
import { parseAddress } from './address.ts';
import { loadHandlebars, withLineBreaks } from './handlebars.ts';
import { followsActingUser } from './intercept.ts';
import { withQueryInLinks } from './links.ts';
import type { MailConfig } from './open.ts';
import { toPlainText } from './plain-text.ts';
import { cut, cutMark, shortened } from './tables.ts';
import { nameOf, openTemplateLibrary } from './template-library.ts';
import { compileHtmlTemplate, oneLine } from './template.ts';
import type { Mail } from '../store/outgoing.ts';

type Translate = (text: string) => string;

export interface Composition {
  /** Each text is one address. */
  to: string | string[];
  cc?: string | string[];
  /** One address. The default is the config's. */
  from?: string;
  /** The address of the signed-in person who causes the mail, for `mail.intercept`. */
  actor?: string;
  /** A template's file name, or its text. */
  template: string;
  /** `step_title` is the step's `labels.title`, in HTML. Templates get it as text. */
  variables: Values;
  lang: string;
  /** Otherwise its links to the site open in `lang`. */
  linksFollowBrowser?: boolean;
  /** The site's translations into that language, for its title and the built-in templates. */
  translate?: Translate;
}

export interface Composer {
  /** Undefined when there is nobody to send the mail to. */
  compose(composition: Composition): Promise<Mail | undefined>;
  /** Fills in a template that is HTML alone. */
  render(template: string, variables: Values, translate: Translate): Promise<string>;
  /** The text that `compose` would use. */
  sourceOf(template: string, lang: string, translate: Translate): string;
  /** Throws an error that names the template and its fault. */
  check(template: string): void;
  /** A label's HTML as one line of text. */
  plainText(html: string): Promise<string>;
}

export interface ComposerOptions {
  configDir: string;
  /** Read for each mail, so it may be a getter that is right only once the server listens. */
  mainUrl: string;
  title?: string;
  locale?: string;
  translations?: Translations;
  /** Told of each template file that is looked for. */
  onTemplate?(path: string): void;
}

const longestTextSource = 200_000;

/** For the log. */
export function noRecipient(where: string, template: string): string {
  return `${where}: the mail ${nameOf(template)} has no recipient, and is not sent`;
}

export function createComposer(config: MailConfig | undefined, site: ComposerOptions): Composer {
  const library = openTemplateLibrary(resolve(site.configDir, config?.templates ?? '.'), site.onTemplate);
  const sender = config?.from ?? 'Comptex <comptex@localhost>';
  const domain = parseAddress(sender)?.address.match(/@([\w.-]+)$/)?.[1] ?? 'comptex.invalid';

  async function completed(variables: Values, translate: Translate): Promise<Values> {
    const title = translate(site.title ?? 'Comptex');
    return {
      site_title: title,
      site_url: site.mainUrl,
      conf: { mainUrl: site.mainUrl, title },
      ...variables,
      ...(variables.comment !== undefined && { comment: withLineBreaks(variables.comment) }),
      ...(Array.isArray(variables.summary) && { summary: variables.summary.map(withShortValue) }),
      step_title: await plainText(String(variables.step_title ?? '')),
    };
  }

  return {
    render: async (template, variables, translate) =>
      compileHtmlTemplate(template)(await completed(variables, translate)),
    sourceOf: (template, lang, translate) => library.get(template, lang, translate).source,
    check: library.check,
    plainText,
    async compose({ template, variables, lang, from = sender, translate = (text) => text, ...composition }) {
      const render = library.get(template, lang, translate);
      const { subject, ...rendered } = render(await completed(variables, translate));
      const query = languageQuery({ locale: site.locale ?? 'en', translations: site.translations }, lang);
      const html =
        query && !composition.linksFollowBrowser ? withQueryInLinks(rendered.html, site.mainUrl, query) : rendered.html;
      const seen = new Set<string>();
      const to = newRecipients([composition.to].flat(), seen);
      const cc = newRecipients([composition.cc, rendered.cc].flat(), seen);
      if (!to.length && !cc.length) return undefined;
      const messageId = `<${randomUUID()}@${domain}>`;
      const mail = { messageId, from, to, cc, subject, html: asPage(html, subject, lang), text: await textOf(html) };
      const actor = followsActingUser(config?.intercept) && parseAddress(composition.actor ?? '')?.address;
      return actor ? { ...mail, actor } : mail;
    },
  };
}

const plainText = async (html: string): Promise<string> => oneLine(await toPlainText(html));

async function textOf(html: string): Promise<string> {
  // An inline image is long, and says nothing in the text part.
  const source = html.replace(/\ssrc="data:[^"]*"?/g, '');
  if (source.length <= longestTextSource) return toPlainText(source);
  return `${await toPlainText(cut(source, longestTextSource))}\n${cutMark}`;
}

function withShortValue(row: { value?: unknown } | undefined): unknown {
  return typeof row?.value === 'string' ? { ...row, value: withLineBreaks(shortened(row.value)) } : row;
}

/** What is not an address is kept, on one line: delivery then reports it, where dropping it would hide the loss. */
function newRecipients(texts: unknown[], seen: Set<string>): string[] {
  return texts
    .map((text) => oneLine(String(text ?? '')).slice(0, 1000))
    .filter((text) => {
      const key = (parseAddress(text)?.address ?? text).toLowerCase();
      return text && !seen.has(key) && seen.add(key);
    });
}

function asPage(html: string, subject: string, lang: string): string {
  if (/^<(!doctype|html)\b/i.test(html)) return html;
  const escape = loadHandlebars().escapeExpression;
  // A layout reaches the edges by itself. Bare paragraphs must not.
  const margin = /^<(div|table)\b/i.test(html) ? '0' : '16px';
  return `<!doctype html>
<html lang="${escape(lang)}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escape(subject)}</title></head>
<body style="margin:${margin}">
${html}
</body>
</html>`;
}
