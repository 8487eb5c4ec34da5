// The system programs that tests need, and where to find them.
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

const apacheModule = (name) => `/usr/lib/apache2/modules/mod_${name}.so`;
const desktop = { files: ['/usr/bin/Xvfb', '/usr/bin/dbus-daemon'], apt: ['xvfb', 'dbus-x11', 'fonts-dejavu-core'] };

/** Where the programs from conda-forge go. */
export const condaFolder = resolve(import.meta.dirname, '../node_modules/.cache/conda');

/** `files` must exist too. A program with no `setting` is used as Debian lays it out. */
export const programs = {
  chromium: { commands: ['chromium', 'chromium-browser', 'google-chrome'], setting: 'CHROME_PATH', apt: ['chromium'] },
  firefox: { commands: ['firefox-esr', 'firefox'], setting: 'FIREFOX_PATH', apt: ['firefox-esr'] },
  // It finds its own browser, WebKitGTK's MiniBrowser, which needs a display and a session bus.
  webkit: {
    commands: ['WebKitWebDriver'],
    files: desktop.files,
    apt: ['webkit2gtk-driver', ...desktop.apt],
  },
  orca: {
    commands: ['orca'],
    files: ['/usr/bin/speech-dispatcher', '/usr/libexec/at-spi-bus-launcher', '/usr/bin/xdotool', ...desktop.files],
    apt: ['orca', 'speech-dispatcher', 'at-spi2-core', 'xdotool', ...desktop.apt],
  },
  slapd: { commands: ['slapd'], setting: 'SLAPD_PATH', apt: ['slapd'] },
  // As a domain controller of Active Directory. It must run as root.
  samba: {
    commands: ['samba'],
    files: ['/usr/bin/samba-tool', '/usr/share/samba/setup/ad-schema'],
    apt: ['samba', 'samba-ad-provision', 'samba-dsdb-modules', 'samba-vfs-modules'],
  },
  // Debian has no MongoDB.
  mongod: { commands: ['mongod'], setting: 'MONGOD_PATH', conda: ['mongodb=8.0'] },
  // Its library moves the clock of the processes that load it.
  faketime: { commands: ['faketime'], apt: ['faketime'] },
  git: { commands: ['git'], apt: ['git'] },
  curl: { commands: ['curl'], apt: ['curl'] },
  jq: { commands: ['jq'], apt: ['jq'] },
  openssl: { commands: ['openssl'], apt: ['openssl'] },
  // Another python3 on PATH would not see Debian's packages.
  cas: {
    commands: ['/usr/bin/python3'],
    files: ['/usr/lib/python3/dist-packages/cas_server'],
    apt: ['python3-django-cas-server'],
  },
  apache: {
    commands: ['apache2'],
    files: [apacheModule('auth_openidc')],
    apt: ['apache2-bin', 'libapache2-mod-auth-openidc'],
  },
  shibboleth: {
    commands: ['shibd'],
    files: [apacheModule('shib')],
    apt: ['libapache2-mod-shib', 'shibboleth-sp-utils'],
  },
  simplesamlphp: {
    commands: ['php'],
    files: ['/usr/share/simplesamlphp/www'],
    apt: ['simplesamlphp', 'php-cli', 'php-xml', 'php-mbstring'],
  },
};

/** The program's path, from its setting or from PATH; undefined when it is not installed. */
export function findProgram(name) {
  const { commands, setting, files = [] } = programs[name];
  if (setting && process.env[setting]) return process.env[setting];
  if (!files.every(existsSync)) return undefined;
  // Debian keeps servers in /usr/sbin, which is not on an ordinary user's PATH.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', resolve(condaFolder, 'bin')];
  return commands.flatMap((command) => folders.map((folder) => resolve(folder, command))).find(existsSync);
}

export const chromiumArguments = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  // Chromium refuses to start its sandbox as root.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
