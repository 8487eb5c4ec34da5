// The pages that we host: the list of steps, the inbox with the catalog, and a page for each step. Mail links lead here.
import { Hono, type Context } from 'hono';
import { html, raw } from 'hono/html';
import { basePathOf, type Html } from '../../pages/pages.ts';
import { listStartableSteps, type StartableStep } from './catalog.ts';
import type { Contexts } from './contexts.ts';
import { hasInbox } from './inbox.ts';
import { preloadModules } from './preloads.ts';
import { createStepPage } from './step-page.ts';
import { answerError } from '../../http/error-answers.ts';
import { routeOf } from '../../http/request-log.ts';
import { signInLink } from '../../http/sign-in-link.ts';
import { ServiceDownError } from '../../errors.ts';
import { linksFor } from '../../workflow/extension.ts';
import type { Caller } from '../../workflow/site.ts';
import type { Web } from '../../http/web.ts';

export function hostedPages(web: Web, contexts: Contexts): Hono {
  const { site, pages } = web;
  const basePath = basePathOf(site.mainUrl);
  const stepPage = createStepPage(web);
  const hasRestrictedSteps = [...site.steps.values()].some((step) => step.acls);
  const script = html`<script type="module" src="${basePath}/elements/comptex.js"></script>`;
  const routes = new Hono();

  /** Labels are the config's own HTML, and the content policy lets no script in them run. */
  function listItem({ stepName, step: { labels }, person }: StartableStep): Html {
    const { title_in_list: title = '', description_in_list: description } = labels;
    // Picking a person takes the catalog.
    const path = person && !person.optional ? 'steps' : encodeURI(stepName);
    return html`<li>
      ${title.trim() && html`<a href="${basePath}/${path}">${raw(title)}</a>`}
      ${description && html`<div>${raw(description)}</div>`}
    </li>`;
  }

  /** To the pages of other features. An outage leaves them out: the forms may still work. */
  async function otherPages(caller: Caller): Promise<Html | false> {
    const links = await linksFor(site, caller, 'site').catch((error: unknown) =>
      error instanceof ServiceDownError ? [] : Promise.reject(error),
    );
    const items = links.map(({ path, title }) => html`<li><a href="${basePath}${path}">${title}</a></li>`);
    return (
      links.length > 0 &&
      html`<ul class="page-links">
        ${items}
      </ul>`
    );
  }

  async function homePage(c: Context): Promise<Response> {
    const caller = await web.visitor(c);
    const { message } = caller.texts;
    const steps = await listStartableSteps(site, caller);
    const list = html`<ul class="step-list">
      ${steps.map(listItem)}
    </ul>`;
    const toInbox = html`<p class="notice"><a href="${basePath}/steps">${message('openInbox')}</a></p>`;
    const body = html`<h1>${message('homeTitle')}</h1>
      ${await otherPages(caller)} ${(await hasInbox(site, caller.user)) && toInbox}
      ${steps.length > 0 ? list : html`<p>${message('nothingToStart')}</p>`}
      ${!caller.user && hasRestrictedSteps && signInLink(web, c, message('signInForMore'), '/')}`;
    return pages.render(c, { title: message('homeTitle'), body, user: caller.user });
  }

  routes.get('/', homePage);

  routes.get('/steps', async (c, next) => {
    const caller = await web.visitor(c);
    const { user, texts, query } = caller;
    const { context = '' } = query;
    if (context && !Object.hasOwn(contexts, context)) return next();
    const isModerator = await hasInbox(site, user);
    const title = texts.message(isModerator ? 'inboxTitle' : 'homeTitle');
    const inbox = html`<comptex-inbox api="${basePath}/api"></comptex-inbox>
      <h2 class="section">${texts.message('catalogTitle')}</h2>`;
    const here = context ? `/steps?${new URLSearchParams({ context })}` : '/steps';
    const preloads = await preloadModules(basePath, isModerator ? ['inbox', 'catalog'] : ['catalog']);
    const body = html`${script} ${preloads}
      <h1>${title}</h1>
      ${await otherPages(caller)} ${isModerator && inbox}
      <comptex-catalog context="${context}" api="${basePath}/api">
        <p class="old-browser">${texts.message('oldBrowser')}</p>
      </comptex-catalog>
      <noscript><p class="notice">${texts.message('pageNeedsScript')}</p></noscript>
      ${!user && (hasRestrictedSteps || context) && signInLink(web, c, texts.message('signInForMore'), here)}`;
    return pages.render(c, { title, body, user });
  });

  // Any other name is passed on, so that an app that mounts ours keeps its own routes.
  routes.get('/:step', async (c, next) => {
    const step = site.steps.get(c.req.param('step'));
    return step?.initialStep ? stepPage(c, step, 'new') : next();
  });

  routes.get('/:step/:id', async (c, next) => {
    const step = site.steps.get(c.req.param('step'));
    return step ? stepPage(c, step, c.req.param('id')) : next();
  });

  // Under `app.route('/accounts', …)` Hono reads our `/` as `/accounts`, and our links lead to `/accounts/`.
  routes.use(async (c, next) => {
    const isHome = ['GET', 'HEAD'].includes(c.req.method) && routeOf(c) === `${c.req.path}*`;
    return isHome ? homePage(c).catch((thrown) => answerError(web, c, thrown)) : next();
  });

  return routes;
}
