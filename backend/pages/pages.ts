import { createHash } from 'node:crypto';
import type { Context } from 'hono';
import { html, raw } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { createTexts, type Texts, type Translations } from '../../elements/model/index.ts';
import type { User } from '../step.ts';
import { languageOf, languageSwitch } from './language.ts';
import { stylesheet } from './stylesheet.ts';

export type Html = HtmlEscapedString | Promise<HtmlEscapedString>;

export interface Page {
  title: string;
  /** Holds the page's own `<h1>`. */
  body: Html;
  /** Shown in the frame, with a sign-out button. */
  user?: User;
  status?: ContentfulStatusCode;
  /** Other origins that the page's forms may lead to. Browsers apply this to the redirect after a POST too. */
  formAction?: string[];
}

export interface Pages {
  /** Texts in the language that this visitor asks for. */
  texts(c: Context): Texts;
  /** Puts a page in the site's frame, with its stylesheet and security headers. */
  render(c: Context, page: Page): Response | Promise<Response>;
}

export interface PagesOptions {
  title: string;
  mainUrl: string;
  locale: string;
  translations?: Translations;
  /** These may show our pages in a frame. */
  allowedOrigins?: string[];
}

/** What every link to our own pages starts with: `/accounts`, or nothing at the root. */
export function basePathOf(mainUrl: string): string {
  return new URL(mainUrl).pathname.replace(/\/+$/, '');
}

export function createPages(site: PagesOptions): Pages {
  const basePath = basePathOf(site.mainUrl);
  const styleElement = raw(`<style>${stylesheet}</style>`);
  const contentPolicy = [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'sha256-${createHash('sha256').update(stylesheet).digest('base64')}'`,
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    "connect-src 'self'",
    "frame-src 'self' https:",
    ["frame-ancestors 'self'", ...(site.allowedOrigins ?? [])].join(' '),
    "base-uri 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');

  function texts(c: Context): Texts {
    return createTexts(languageOf(c, site), site.translations);
  }

  function account(user: User, { message }: Texts): Html {
    return html`<form class="account" method="post" action="${basePath}/logout">
      <span>${message('signedInAs', { name: user.displayName ?? user.id })}</span>
      <button class="button secondary">${message('signOutButton')}</button>
    </form>`;
  }

  function frame(c: Context, page: Page): Html {
    const pageTexts = texts(c);
    const siteTitle = pageTexts.translate(site.title);
    return html`<!doctype html>
      <html lang="${pageTexts.lang}">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${page.title === siteTitle ? siteTitle : `${page.title} – ${siteTitle}`}</title>
          <link rel="icon" href="data:," />
          ${styleElement}
        </head>
        <body>
          <header>
            <a class="site" href="${basePath}/">${siteTitle}</a>
            ${languageSwitch(c, site, pageTexts)} ${page.user && account(page.user, pageTexts)}
          </header>
          <main>${page.body}</main>
        </body>
      </html>`;
  }

  function render(c: Context, page: Page): Response | Promise<Response> {
    const formAction = ["form-action 'self'", ...(page.formAction ?? [])].join(' ');
    return c.html(frame(c, page), page.status ?? 200, {
      'Content-Security-Policy': `${contentPolicy}; ${formAction}`,
      'Permissions-Policy': 'camera=(self), microphone=(), geolocation=()',
      // A page's address can be the key to a request. `no-referrer` would also blank the Origin of our own forms.
      'Referrer-Policy': 'same-origin',
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-store',
    });
  }

  return { texts, render };
}
