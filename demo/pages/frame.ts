import type { Context } from 'hono';
import { accepts } from 'hono/accepts';
import { html } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';

export type Html = HtmlEscapedString | Promise<HtmlEscapedString>;

/** What a page needs to know of its visitor's language. */
export interface View {
  lang: 'en' | 'fr';
  backendUrl: string;
  say<Text>(english: Text, french: Text): Text;
  /** The address of a page of the portal, in the same language. */
  to(path: string): string;
}

const offered = (tag = ''): View['lang'] | undefined =>
  (['en', 'fr'] as const).find((lang) => lang === tag.split('-')[0]!.toLowerCase());

/** In the language of `?lang`, else in the browser's. */
export function viewOf(c: Context, backendUrl: string): View {
  const preferred = accepts(c, {
    header: 'Accept-Language',
    supports: ['en', 'fr'],
    default: 'en',
    match: (asked) => asked.find(({ type, q }) => q > 0 && offered(type))?.type ?? 'en',
  });
  const browsers = offered(preferred)!;
  const lang = offered(c.req.query('lang')) ?? browsers;
  return {
    lang,
    backendUrl,
    say: (english, french) => (lang === 'fr' ? french : english),
    to: (path) => (lang === browsers ? path : `${path}?lang=${lang}`),
  };
}

/** A page of the university's portal. It owes nothing to Comptex. */
export function frame({ lang, say, to }: View, path: string, body: Html): Html {
  const university = say('Example University', 'Université Exemple');
  const links = [
    { path: '/', title: say('Guests', 'Invités') },
    { path: '/more', title: say('More workflows', 'Autres parcours') },
    { path: '/mailbox', title: say('Mailbox', 'Courriels') },
  ];
  const otherLanguage = say(
    html`<a href="${path}?lang=fr" lang="fr">Français</a>`,
    html`<a href="${path}?lang=en" lang="en">English</a>`,
  );
  return html`<!doctype html>
    <html lang="${lang}">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${links.find((link) => link.path === path)?.title} – ${university}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="/portal.css" />
      </head>
      <body>
        <header>
          <span class="brand">${university}</span>
          <nav aria-label="${say('Demo', 'Démonstration')}">
            ${links.map((link) => html`<a href="${to(link.path)}" aria-current="${link.path === path ? 'page' : 'false'}">${link.title}</a>`)}
            <a href="/playground/" lang="en">Playground</a>
            ${otherLanguage}
          </nav>
        </header>
        <main>${body}</main>
        <footer>
          ${say('A demo of Comptex. The university and its people are fictional.', 'Une démonstration de Comptex. L’université et ses membres sont fictifs.')}
        </footer>
      </body>
    </html>`;
}
