// Apache in front of a site, set up by the snippets of the manual.
import { readFileSync } from 'node:fs';
import { makeFolder, programPath, startProcess } from './process.ts';

/** The `apache` block of a page of the manual that starts with this comment. */
export function snippet(title: string, page = 'sign-in.md'): string {
  const manual = readFileSync(new URL(`../../../docs/${page}`, import.meta.url), 'utf8');
  const block = new RegExp(`\`\`\`apache\\n# ${title}\\n([^\`]+)`).exec(manual)?.[1];
  if (!block) throw new Error(`docs/${page} has no Apache snippet called "${title}".`);
  return block;
}

const load = (name: string) =>
  `LoadModule ${name === 'shib' ? 'mod_shib' : `${name}_module`} /usr/lib/apache2/modules/mod_${name}.so`;

export function startApache({ port, backendUrl, module, settings = '', proxy = snippet('Proxy') }) {
  const folder = makeFolder();
  const modules = ['mpm_event', 'authn_core', 'authz_core', 'authz_user', 'headers', 'proxy', 'proxy_http', module];
  const conf = `
ServerRoot ${folder.path}
ServerName 127.0.0.1:${port}
Listen 127.0.0.1:${port}
PidFile httpd.pid
DefaultRuntimeDir ${folder.path}
DocumentRoot ${folder.path}
ErrorLog "|/bin/cat"
${process.getuid?.() === 0 ? 'User nobody\nGroup nogroup' : ''}
${modules.map(load).join('\n')}
${proxy.replace('http://127.0.0.1:8080', backendUrl)}
${settings}`;
  return startProcess(programPath('apache'), ['-f', folder.write('httpd.conf', conf), '-D', 'FOREGROUND'], port);
}
