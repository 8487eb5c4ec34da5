// How a hosted page offers to sign in.
import type { Context } from 'hono';
import { html } from 'hono/html';
import type { Html } from '../pages/pages.ts';
import type { Web } from './web.ts';

/** It leads back to `path`. Undefined when the site has no page to sign in at. */
export function signInLink(
  { signIn, site }: Web,
  c: Context,
  text: string,
  path: string,
  kind = 'secondary',
): Html | undefined {
  const { url } = signIn.challenge(c).authenticate;
  if (!url) return undefined;
  const then = new URLSearchParams({ then: site.mainUrl + path });
  return html`<p><a class="button ${kind}" href="${url}${url.includes('?') ? '&' : '?'}${then}">${text}</a></p>`;
}

/** In place of a page that is only for someone who has signed in. */
export function signInPage(web: Web, c: Context, title: string, path: string): Response | Promise<Response> {
  const { message } = web.texts(c);
  const body = html`<h1>${title}</h1>
    <p>${message('signInNeeded')}</p>
    ${signInLink(web, c, message('signIn'), path, 'primary')}`;
  return web.pages.render(c, { title, body });
}
