// The routes behind <comptex-inbox> and <comptex-catalog>.
import type { Server } from 'node:net';
import { Hono, type Context } from 'hono';
import type { InboxAnswer, InboxState } from '../../../elements/model/internal.ts';
import { siteMessages, type Texts } from '../../../elements/model/index.ts';
import { compressMessages, withMessagesIfAsked } from '../../http/built-in-messages.ts';
import { findContext, listStartableSteps } from './catalog.ts';
import type { Contexts } from './contexts.ts';
import { searchWords } from '../../store/words.ts';
import { watchInboxes } from './inbox-watch.ts';
import { openInbox, type InboxPage, type InboxQuery } from './inbox.ts';
import { findPeople } from './people.ts';
import { readCount, readCursor, readSearch, readSearchedText, writeCursor } from '../../http/input.ts';
import { malformed } from '../../http/json-body.ts';
import { requireUser } from '../../workflow/rights.ts';
import type { Web } from '../../http/web.ts';

/** Under the 30 seconds after which many proxies give up on an answer. */
const longestWaitMs = 25_000;
const states: InboxState[] = ['waiting', 'returned', 'decided'];

export function portalRoutes(web: Web, contexts: Contexts, decidedDays: number): Hono {
  const site = { ...web.site, decidedDays };
  const waitForChange = watchInboxes(site.store);
  const api = new Hono();

  /** Undefined when a wait has ended with no change. */
  async function readPage(
    c: Context,
    path: string,
    withTotals: boolean,
  ): Promise<(InboxPage & { viewer: string }) | undefined> {
    let caller = await web.caller(c);
    const { poll, ...asked } = caller.query;
    const query = { ...readInboxQuery(c, caller.texts), withTotals };
    let inbox = await openInbox(site, caller, query);

    if (poll && poll !== 'false') {
      const seen = /^[0-9a-f]{32}$/.test(poll) ? poll : undefined;
      const hasChanged = await waitForChange(inbox, { seen, isOver: endOfWait(c) });
      if (seen && !hasChanged) return undefined;
      // The caller may have signed out, or lost a right, during the wait.
      caller = await web.callerAfresh(c);
      inbox = await openInbox(site, caller, query);
    }

    const page = await inbox.read();
    c.header('Comptex-Version', page.version);
    if (page.next) {
      const nextQuery = new URLSearchParams({ ...asked, after: writeCursor(page.next) });
      c.header('Link', `<${site.mainUrl}/api/${path}?${nextQuery}>; rel="next"`);
    }
    return { ...page, viewer: site.keys.digest('viewer', requireUser(caller).id).slice(0, 16) };
  }

  api.get('/comptes', async (c) => {
    const page = await readPage(c, 'comptes', false);
    return page ? c.json(await page.rows()) : c.body(null, 204);
  });

  api.get('/inbox', async (c) => {
    const page = await readPage(c, 'inbox', true);
    if (!page) return c.body(null, 204);
    const answer: InboxAnswer = { rows: await page.rows(), totals: page.totals!, decidedDays, viewer: page.viewer };
    return c.json(answer);
  });

  api.get('/comptes/search/:step', async (c) => {
    const caller = await web.caller(c);
    const search = readSearch(c, caller.texts, { usual: 10, most: 100 });
    const { people, truncated } = await findPeople(site, caller, c.req.param('step'), search);
    if (truncated) c.header('Comptex-Truncated', 'true');
    return c.json(people);
  });

  api.get('/steps/loggedUserInitialSteps', async (c) => {
    const caller = await web.caller(c);
    const name = c.req.query('context');
    return c.json(await listStartableSteps(site, caller, name ? findContext(contexts, name, caller.texts) : undefined));
  });

  // The inbox and the catalog answer bare arrays, so their language and messages have a route of their own.
  api.get('/steps/texts', compressMessages, (c) => {
    const { lang } = web.texts(c);
    const messages = siteMessages(lang, site.translations);
    return c.json(withMessagesIfAsked(c, { lang, timeZone: site.timeZone, messages }));
  });

  return api;
}

function readInboxQuery(c: Context, texts: Texts): Omit<InboxQuery, 'withTotals'> {
  const state = states.find((one) => one === (c.req.query('state') || 'waiting'));
  if (!state) throw malformed(texts, 'badState');
  const limit = readCount(c, texts, 'limit', { usual: 50, most: 1000 });
  return {
    state,
    stepName: c.req.query('step'),
    limit,
    after: readCursor(c, texts),
    words: searchWords(readSearchedText(c, texts)),
  };
}

/** A server that stops lets its calls finish before it closes the app, so a wait has to notice that by itself. */
function endOfWait(c: Context): () => boolean {
  const deadline = performance.now() + longestWaitMs;
  const { signal } = c.req.raw;
  // `retired` aborts when a newer config takes over: the wait must not end with the old one's rights.
  const { incoming, retired } = (c.env ?? {}) as { incoming?: { socket?: { server?: Server } }; retired?: AbortSignal };
  const server = incoming?.socket?.server;
  return () =>
    signal.aborted || performance.now() > deadline || server?.listening === false || retired?.aborted === true;
}
