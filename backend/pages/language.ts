// The language of a page: that of the link which led here, kept by a cookie for the pages that follow.
import { createHash } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { html } from 'hono/html';
import { parseAccept } from 'hono/utils/accept';
import type { HtmlEscapedString } from 'hono/utils/html';
import { chooseLanguage, type Texts } from '../../elements/model/index.ts';
import { languageParameter, offeredLanguage, type SiteLanguages } from '../language.ts';

type LanguageSite = SiteLanguages & { mainUrl: string };

/** Cookies know no port: two sites on one host differ by the name alone. */
const cookieName = (mainUrl: string): string =>
  `comptex-language-${createHash('sha256').update(mainUrl).digest('hex').slice(0, 8)}`;

function browserLanguage(c: Context, { translations, locale }: SiteLanguages): string {
  const wanted = parseAccept(c.req.header('Accept-Language') ?? '').filter(({ q }) => q > 0);
  const tags = wanted.map(({ type }) => type);
  return chooseLanguage(tags, translations, locale);
}

/** An element asks for the language of the page that holds it, so the API follows `Accept-Language` alone. */
const isForApi = (c: Context): boolean => c.req.path.includes('/api/');

const linkLanguage = (c: Context, site: SiteLanguages): string | undefined =>
  isForApi(c) ? undefined : offeredLanguage(site, c.req.query(languageParameter));

const keptLanguage = (c: Context, site: LanguageSite): string | undefined =>
  isForApi(c) ? undefined : offeredLanguage(site, getCookie(c, cookieName(site.mainUrl)));

export function languageOf(c: Context, site: LanguageSite): string {
  return linkLanguage(c, site) ?? keptLanguage(c, site) ?? browserLanguage(c, site);
}

/** Until the browser closes. A link in the language that the visitor would get anyway sets no cookie. */
export function keepLanguage(site: LanguageSite): MiddlewareHandler {
  return async (c, next) => {
    await next();
    const lang = linkLanguage(c, site);
    if (!lang || lang === (keptLanguage(c, site) ?? browserLanguage(c, site))) return;
    const secure = site.mainUrl.startsWith('https:');
    setCookie(c, cookieName(site.mainUrl), lang, { httpOnly: true, sameSite: 'Lax', secure });
  };
}

function ownName(lang: string): string {
  try {
    const name = new Intl.DisplayNames(lang, { type: 'language' }).of(lang) ?? lang;
    return name.charAt(0).toLocaleUpperCase(lang) + name.slice(1);
  } catch {
    // A key of `translations` may be any text.
    return lang;
  }
}

/** The way back to the browser's language, for whoever has followed a link in another. */
export function languageSwitch(
  c: Context,
  site: LanguageSite,
  { lang, message }: Texts,
): HtmlEscapedString | Promise<HtmlEscapedString> | undefined {
  const other = browserLanguage(c, site);
  // The answer to a form has no address of its own.
  if (other === lang || c.req.method === 'POST') return undefined;
  const query = new URL(c.req.url).searchParams;
  query.set(languageParameter, other);
  // Or the page that follows a sign-in would undo the choice.
  const then = query.get('then')?.replace(new RegExp(`(?<=[?&]${languageParameter}=)[\\w-]+`), other);
  if (then) query.set('then', then);
  return html`<nav class="languages" aria-label="${message('otherLanguages')}">
    <a href="?${query}" lang="${other}" hreflang="${other}">${ownName(other)}</a>
  </nav>`;
}
