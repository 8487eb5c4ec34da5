// The route behind <comptex-accounts>, and its hosted page.
import { Hono, type Context } from 'hono';
import { html } from 'hono/html';
import type { Texts } from '../../../elements/model/index.ts';
import type { AccountsView } from '../../../elements/model/internal.ts';
import { readCount, readSearchedText } from '../../http/input.ts';
import { malformed } from '../../http/json-body.ts';
import { signInPage } from '../../http/sign-in-link.ts';
import type { Web } from '../../http/web.ts';
import { basePathOf } from '../../pages/pages.ts';
import type { PageLink } from '../../workflow/extension.ts';
import type { Caller } from '../../workflow/site.ts';
import type { Guests } from './guests.ts';
import { listAccounts, scopeOf, type ListQuery } from './list.ts';

const allViews: AccountsView[] = ['mine', 'all', 'ended', 'unsponsored'];

function readQuery(c: Context, texts: Texts): ListQuery {
  const { view: asked, after } = c.req.query();
  const view = allViews.find((one) => one === asked);
  if (asked && !view) throw malformed(texts, 'badAccountsView');
  const [, endDay, login] = /^(\d{1,7})_(.{1,256})$/s.exec(after ?? '') ?? [];
  if (after && !login) throw malformed(texts, 'badAccountsCursor');
  return {
    view,
    text: readSearchedText(c, texts).trim(),
    after: login ? { endDay: Number(endDay), login } : undefined,
    limit: readCount(c, texts, 'limit', { usual: 20, most: 200 }),
  };
}

export function accountsApi(web: Web, guests: Guests): Hono {
  return new Hono().get('/accounts', async (c) => {
    const caller = await web.caller(c);
    return c.json(await listAccounts(guests, caller, readQuery(c, caller.texts)));
  });
}

export async function accountsLinks(guests: Guests, { user, texts }: Caller): Promise<PageLink[]> {
  const views = user ? (await scopeOf(guests, user)).views : [];
  if (views.length === 0) return [];
  return [{ path: '/accounts', title: texts.message(views.includes('all') ? 'accountsTitle' : 'accounts.mine') }];
}

export function accountsPage(web: Web, guests: Guests): Hono {
  const basePath = basePathOf(web.site.mainUrl);
  return new Hono().get('/accounts', async (c) => {
    const caller = await web.visitor(c);
    const { user, texts } = caller;
    if (!user) return signInPage(web, c, texts.message('accountsTitle'), '/accounts');
    const title = (await accountsLinks(guests, caller))[0]?.title ?? texts.message('accounts.mine');
    const body = html`<script type="module" src="${basePath}/elements/comptex.js"></script>
      <p class="back"><a href="${basePath}/steps">${texts.message('allForms')}</a></p>
      <h1>${title}</h1>
      <comptex-accounts api="${basePath}/api">
        <p class="old-browser">${texts.message('oldBrowser')}</p>
      </comptex-accounts>
      <noscript><p class="notice">${texts.message('pageNeedsScript')}</p></noscript>`;
    return web.pages.render(c, { title, body, user });
  });
}
