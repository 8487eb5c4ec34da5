// Orca on a desktop of its own, with no sound. Keys go through X, so that Orca sees them as it would a person's.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromiumArguments } from '../../scripts/programs.mjs';
import { startDesktop, waitFor } from '../interop/testing/desktop.ts';
import { programPath } from '../interop/testing/process.ts';

/** Orca has finished when its log has not grown for this long. */
const QUIET_MS = Number(process.env.ORCA_QUIET_MS ?? 700);

const firefoxSettings = {
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  'extensions.formautofill.addresses.enabled': false,
  'termsofuse.bypassNotification': true,
  // Nothing but the demo is reached: localhost needs no look-up.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
};

export const browsers = {
  firefox(home, url: string) {
    const lines = Object.entries(firefoxSettings).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`);
    const profile = join(home.write('firefox/user.js', lines.join('\n')), '..');
    return ['--no-remote', '--profile', profile, '--kiosk', url];
  },
  chromium: (home, url: string) => [
    ...chromiumArguments,
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
    '--force-renderer-accessibility',
    '--disable-gpu',
    // No bar that warns of these flags.
    '--test-type',
    `--user-data-dir=${home.path}/chromium`,
    '--window-size=1400,1100',
    `--app=${url}`,
  ],
};

export async function startOrca(browser: keyof typeof browsers, url: string) {
  const desktop = await startDesktop({ ACCESSIBILITY_ENABLED: '1', GNOME_ACCESSIBILITY: '1' });
  const { home, env, run } = desktop;
  const xdotool = (...args: string[]) => execFileSync('xdotool', args, { env, stdio: 'pipe' }).toString();

  home.write('.libao', 'default_driver=null\n');
  home.write(
    '.config/speech-dispatcher/speechd.conf',
    'AudioOutputMethod "libao"\nAddModule "dummy" "sd_dummy" ""\nDefaultModule dummy\n',
  );
  // Orca's log is otherwise written in blocks, and it reads a whole page as soon as that has loaded.
  home.write(
    '.local/share/orca/orca-customizations.py',
    `import sys, orca.debug, orca.settings
orca.debug.debugFile = sys.stderr
orca.settings.sayAllOnLoad = False
orca.settings.enableKeyEcho = False
`,
  );
  const socket = join(env.XDG_RUNTIME_DIR, 'speech-dispatcher/speechd.sock');
  await run('speech-dispatcher', ['--run-single', '--timeout', '0']).ready(() => existsSync(socket));
  const launcher = run('/usr/libexec/at-spi-bus-launcher', ['--launch-immediately', '--a11y=1', '--screen-reader=1']);
  await launcher.ready(() => existsSync(join(env.XDG_RUNTIME_DIR, 'at-spi')));

  const orca = run(programPath('orca'), ['--debug-file', '/dev/null']);
  let [log, lastHeard] = ['', 0];
  orca.child.stderr.on('data', (text) => ((log += text), (lastHeard = Date.now())));
  await orca.ready((output) => output.includes('Screen reader on'));

  /** What Orca has said since the last call, once it has finished. */
  async function listen(): Promise<string[]> {
    lastHeard = Date.now();
    while (Date.now() - lastHeard < QUIET_MS) await sleep(50);
    const said = [...log.matchAll(/SPEECH OUTPUT: '(.*?)' ?(?:voice=\w+)?\{/gs)].map(([, words]) => words.trim());
    log = '';
    return said.filter(Boolean);
  }

  run(programPath(browser), browsers[browser](home, url));
  // There is no window manager to give the window the focus.
  function focusWindow() {
    try {
      const window = xdotool('search', '--onlyvisible', '--name', 'Example University').split('\n')[0];
      return (xdotool('windowsize', window, '1400', '1100', 'windowfocus', '--sync', window), true);
    } catch {
      return false;
    }
  }
  await waitFor(focusWindow, () => `${browser} to show the page`);

  return {
    listen,
    /** Keys have X's names, such as `Tab`, `Return` and `shift+Tab`. */
    press: (key: string) => (xdotool('key', key), listen()),
    type: (text: string) => (xdotool('type', '--delay', '60', text), listen()),
    close: desktop.close,
  };
}
