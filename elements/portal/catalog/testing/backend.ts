// Stands in for the backend, so that a test decides when and how each call is answered.
import { fixture, textOf, until } from '../../../testing/mount.ts';

const realFetch = window.fetch;
afterEach(() => (window.fetch = realFetch));

export function mountPortal(tag, attributes = '', siteTexts = { lang: 'en', timeZone: 'UTC' }) {
  const calls = [];
  window.fetch = (target, options = {}) => {
    const url = new URL(target, location.href);
    if (!url.pathname.startsWith('/accounts/api/')) return realFetch(target, options);
    if (url.pathname.endsWith('/steps/texts')) return Promise.resolve(Response.json(siteTexts));
    return new Promise((resolve, reject) => {
      const { signal } = options;
      signal.addEventListener('abort', () => reject(signal.reason));
      calls.push({
        path: url.pathname.replace('/accounts/api/', ''),
        query: Object.fromEntries(url.searchParams),
        method: options.method,
        headers: options.headers,
        body: options.body && JSON.parse(options.body),
        signal,
        answer: (body, init) => resolve(body === null ? new Response(null, init) : Response.json(body, init)),
        fail: () => reject(new TypeError('Failed to fetch')),
      });
    });
  };
  const element = fixture(`<${tag} api="/accounts/api" ${attributes}></${tag}>`).firstElementChild;
  const findAll = (selector) => [...element.shadowRoot.querySelectorAll(selector)];
  return {
    element,
    calls,
    findAll,
    find: (selector) => findAll(selector)[0],
    texts: (selector) => findAll(selector).map(textOf),
    focused: () => element.shadowRoot.activeElement,
    sees: (text) => until(() => textOf(findAll('.cx')[0]).includes(text), text),
    /** The first call not yet taken that is still open and has these parameters. */
    async nextCall(query = {}, path?) {
      const fits = (call) =>
        !call.taken &&
        !call.signal.aborted &&
        (!path || call.path === path) &&
        Object.entries(query).every(([name, value]) => call.query[name] === value);
      return Object.assign(await until(() => calls.find(fits), `a call ${path ?? ''} with ${JSON.stringify(query)}`), {
        taken: true,
      });
    },
  };
}
