import type { Context } from 'hono';
import type { Texts } from '../../elements/model/index.ts';
import type { ClientReader } from '../auth/client.ts';
import type { SignIn } from '../auth/sign-in.ts';
import { ComptexError, ServiceDownError } from '../errors.ts';
import { hideFromLog } from '../log.ts';
import type { Pages } from '../pages/pages.ts';
import type { Caller, Site } from '../workflow/site.ts';
import { readCarried } from './input.ts';

/** What routes are built from. */
export interface Web {
  site: Site;
  pages: Pages;
  signIn: SignIn;
  readClient: ClientReader;
  /** In the caller's language. */
  texts(c: Context): Texts;
  /** Identified once for a call, however many routes ask. */
  caller(c: Context): Promise<Caller>;
  /** For a call that has waited: the caller may have signed out since. */
  callerAfresh(c: Context): Promise<Caller>;
  /** For a page: a caller whose credentials are wrong, or cannot be checked now, is anonymous. */
  visitor(c: Context): Promise<Caller>;
}

export function createWeb(site: Site, pages: Pages, signIn: SignIn, readClient: ClientReader): Web {
  // One object for each language, since the model keeps translated attrs by it.
  const byLanguage = new Map<string, Texts>();
  // Kept on the context. In a WeakMap, a value that refers to its key outlives V8's quick collections.
  const callerKey = Symbol('caller');

  function texts(c: Context): Texts {
    const chosen = pages.texts(c);
    if (!byLanguage.has(chosen.lang)) byLanguage.set(chosen.lang, chosen);
    return byLanguage.get(chosen.lang)!;
  }

  function callerAs(c: Context, identity: Pick<Caller, 'user' | 'session'>): Caller {
    const { ip } = readClient(c);
    const clientAddress = ip === 'unknown' ? undefined : ip;
    const carried = readCarried(c, texts(c));
    if (carried) hideFromLog(site.log, [...Object.values(carried), c.req.header('Comptex-Carried')]);
    return {
      ...identity,
      query: c.req.query(),
      carried,
      header: (name) => c.req.header(name),
      confirmed: c.req.header('Comptex-Confirmed'),
      seenTurn: c.req.header('Comptex-Turn'),
      clientAddress,
      texts: texts(c),
    };
  }

  async function callerAfresh(c: Context): Promise<Caller> {
    return callerAs(c, await signIn.identify(c));
  }

  function caller(c: Context): Promise<Caller> {
    if (!c.get(callerKey)) c.set(callerKey, callerAfresh(c));
    return c.get(callerKey) as Promise<Caller>;
  }

  async function visitor(c: Context): Promise<Caller> {
    try {
      return await caller(c);
    } catch (error) {
      if (error instanceof ComptexError || error instanceof ServiceDownError) return callerAs(c, {});
      throw error;
    }
  }

  return { site, pages, signIn, readClient, texts, caller, callerAfresh, visitor };
}
