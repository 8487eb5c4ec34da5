// WebKitGTK, over plain WebDriver. Playwright drives only its own build of WebKit, which Debian does not have.
import { accepts } from '../../../backend/testing/server-process.ts';
import { startDesktop, waitFor } from './desktop.ts';
import { freePort, programPath } from './process.ts';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

export const keys = { tab: '\uE004', enter: '\uE007', down: '\uE015' };

/** Goes before each script. WebDriver's own selectors and texts stop at a shadow root. */
const PRELUDE = `
  const roots = (root = document) =>
    [root, ...[...root.querySelectorAll('*')].flatMap((one) => (one.shadowRoot ? roots(one.shadowRoot) : []))];
  const all = (selector) =>
    roots().flatMap((root) => [...root.querySelectorAll(selector)]).filter((one) => one.getClientRects().length);
  const textOf = (element) => element.innerText.replace(/\\s+/g, ' ').trim();
  const focused = () => roots().findLast((root) => root.activeElement).activeElement;
  const pageText = () => all('body, .cx').map(textOf).join(' ');
`;

export async function startWebKit() {
  const desktop = await startDesktop({ WEBKIT_DISABLE_COMPOSITING_MODE: '1', NO_AT_BRIDGE: '1' });
  const port = await freePort();
  let base = `http://127.0.0.1:${port}/session`;

  async function call(path: string, body: object = {}) {
    const response = await fetch(base + path, { method: 'POST', body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver, ${path}: ${value.error}. ${value.message}`);
    return value;
  }

  try {
    await desktop.run(programPath('webkit'), ['--host=127.0.0.1', `--port=${port}`]).ready(() => accepts(port));
    base += `/${(await call('', { capabilities: {} })).sessionId}`;
    await call('/window/rect', { x: 0, y: 0, width: 1400, height: 1100 });
  } catch (error) {
    await desktop.close();
    throw error;
  }

  /** `expression` sees the prelude, and its arguments as `given`. */
  const evaluate = (expression: string, ...args: unknown[]) =>
    call('/execute/sync', { script: `${PRELUDE} const given = arguments; return (${expression});`, args });

  const until = (expression: string, ...args: unknown[]) =>
    waitFor(
      () => evaluate(expression, ...args),
      async () => `${expression} with ${JSON.stringify(args)}. The page reads: ${await evaluate('pageText()')}`,
    );

  /** The last one whose text starts so, or the control of such a label. */
  async function find(selector: string, text: string) {
    const match = 'all(given[0]).findLast((one) => textOf(one).startsWith(given[1]))';
    const found = await until(`((one) => one?.control ?? one)(${match})`, selector, text);
    await evaluate(`given[0].scrollIntoView({ block: 'center' })`, found);
    return `/element/${found[ELEMENT]}`;
  }

  return {
    env: desktop.env,
    evaluate,
    until,
    open: (url: string) => call('/url', { url }),
    sees: (text: string) => until('pageText().includes(given[0])', text),
    click: async (text: string, selector = 'a, button, label') => call(`${await find(selector, text)}/click`),
    type: async (label: string, text: string) => call(`${await find('label', label)}/value`, { text }),
    /** From now until the next page, `faults` has the uncaught errors, those logged, and the policy's violations. */
    watchFaults: () =>
      evaluate(`{
        faults: (window.faults = []),
        thrown: addEventListener('error', ({ message }) => faults.push(message)),
        rejected: addEventListener('unhandledrejection', ({ reason }) => faults.push(String(reason))),
        refused: addEventListener('securitypolicyviolation', (event) => faults.push(event.violatedDirective)),
        logged: void (console.error = (error) => faults.push(String(error))),
      }`),
    close: desktop.close,
  };
}
