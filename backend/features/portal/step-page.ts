// The hosted page of a step. It carries the answer that its element would otherwise ask the API for,
// so the form shows after two round trips: the page, then all its scripts.
import type { Context } from 'hono';
import { html, raw } from 'hono/html';
import type { CarriedAnswer, StepAnswer } from '../../../elements/model/index.ts';
import { withMessages } from '../../http/built-in-messages.ts';
import { gzipped } from '../../http/compression.ts';
import { failureWithSignIn } from '../../http/error-answers.ts';
import { targetOf } from '../../http/input.ts';
import { logAnswer } from '../../http/request-log.ts';
import type { Web } from '../../http/web.ts';
import { basePathOf, type Html } from '../../pages/pages.ts';
import { titleScriptName } from '../../pages/title-script.ts';
import { plainTitle } from '../../pages/title.ts';
import type { User } from '../../step.ts';
import { open } from '../../workflow/lifecycle.ts';
import type { SiteStep } from '../../workflow/site.ts';
import { preloadStep } from './preloads.ts';

interface Opened {
  user?: User;
  /** Absent after a refusal. */
  answer?: StepAnswer;
  /** What the element reads. */
  data?: Html;
}

/** As long as the element waits for the API. The page then says that the server does not answer. */
const patienceMs = 20_000;

/** What `GET /api/comptes/:id/:step` would answer this caller, a refusal included. */
async function openStep(web: Web, c: Context, step: SiteStep, id: string): Promise<Opened> {
  const start = performance.now();
  let user: User | undefined;
  try {
    const caller = await web.caller(c);
    user = caller.user;
    const answer = withMessages(await open(web.site, caller, targetOf(step.name, id)));
    return { user, answer, data: dataBlock({ status: 200, answer }) };
  } catch (thrown) {
    const { status, answer: error } = failureWithSignIn(web, c, thrown);
    logAnswer(web.site.log, c, status, start);
    return { user, data: dataBlock({ status, error }) };
  }
}

function withinPatience(opening: Promise<Opened>): Promise<Opened> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, patienceMs, { data: dataBlock({ status: 0 }) });
    void opening.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A data block, which no content policy needs to allow. Without `<`, no value can close it. */
function dataBlock(carried: CarriedAnswer): Html {
  return raw(`<script type="application/json">${JSON.stringify(carried).replaceAll('<', '\\u003c')}</script>`);
}

/**
 * Another site could send a signed-in person here with guesses in the address, and learn from the compressed size
 * which guess matches a value of the page (BREACH). A hook may copy the query into the answer, and an id that opened
 * nothing can be any text.
 */
function invitesGuessing(c: Context, { user, answer }: Opened): boolean {
  const isPersonal = Boolean(user ?? c.req.header('Cookie') ?? c.req.header('Authorization'));
  const isFromElsewhere = !['same-origin', 'none'].includes(c.req.header('Sec-Fetch-Site') ?? '');
  return isPersonal && isFromElsewhere && (c.req.url.includes('?') || !answer);
}

export function createStepPage(web: Web): (c: Context, step: SiteStep, id: string) => Promise<Response> {
  const basePath = basePathOf(web.site.mainUrl);
  const script = (name: string): Html => html`<script type="module" src="${basePath}/elements/${name}"></script>`;

  return async (c, step, id) => {
    // A HEAD has no body to fill, so it runs no hook.
    const opened: Opened = c.req.method === 'HEAD' ? {} : await withinPatience(openStep(web, c, step, id));
    const { user, answer, data } = opened;
    const texts = web.texts(c);
    // A hook's response can name the next browser step too.
    const mayLeadOn = Boolean(step.nextBrowserStep ?? step.action_post);
    const wayBack = step.acls && id !== 'new' ? 'backToInbox' : 'allForms';
    // Scripts come before the answer, which may hold files: they download while it does.
    const body = html`${mayLeadOn && script(titleScriptName)} ${script('comptex.js')}
      ${answer && (await preloadStep(basePath, answer))}
      ${user && html`<p class="back"><a href="${basePath}/steps">${texts.message(wayBack)}</a></p>`}
      <comptex-step step="${step.name}" request-id="${id}" api="${basePath}/api" no-shadow heading-level="1">
        ${data}
        <p class="old-browser">${texts.message('oldBrowser')}</p>
      </comptex-step>
      <noscript><p class="notice">${texts.message('needsScript')}</p></noscript>`;
    const title = (await plainTitle(texts.translate(step.fixedLabels.title ?? ''))) || step.name;
    const page = await web.pages.render(c, { title, body, user });
    if (!invitesGuessing(c, opened)) return gzipped(c, page);
    // Asks proxies not to compress it either.
    page.headers.append('Cache-Control', 'no-transform');
    return page;
  };
}
