// Makes a whole module of an example: a fragment goes where a reader would paste it.
import { stepSchema } from '../../backend/config/step-schema.ts';
import * as standIns from './stand-ins.ts';

const inStep = (members) => `{ steps: { example: { ...exampleStep, ${members}\n} } }`;

function configWith(members: string): string {
  const firstKey = /^(?:async )?(\w+)/.exec(members)[1];
  // A step can have `translations` too, but the manual's are a site's.
  if (firstKey in stepSchema.shape && firstKey !== 'translations') return inStep(members);
  if (firstKey === 'steps') return `{ ${members}\n}`;
  if (firstKey === 'audit') return `{ steps: {}, ${members}\n}`;
  if (firstKey === 'objectClasses') return `{ steps: {}, ldap: { ${members}\n} }`;
  if (/\b(attrs|acls)\b/.test(members)) return `{ steps: { ${members}\n} }`;
  if (/\b(title|uiType):/.test(members)) return inStep(`attrs: { ${members}\n}`);
  return `{ steps: {}, ${members}\n}`;
}

/** Its default export is a config, or the list of the example's calls; else it exports what the example declares. */
function exporting(code: string): string {
  if (/^export /m.test(code)) return code;
  const [head, members] = code.split(/^(?=\w+: |async \w+\()(.*)/ms);
  if (members) return `${head}export default defineConfig(${configWith(members)});`;
  const calls = /^(auth|acl|actions)\.\w+\(.*/ms.exec(code)?.[0];
  if (calls) return `export default [${calls.replace(/\);( \/\/.*)?$/gm, '),')}\n];`;
  const [, imports, body] = /^((?:import .*\n+)*)([^]*)/.exec(code);
  if (/^const .* await req\./m.test(body)) {
    return `${imports}export default defineConfig(${inStep(`async action_post(req, sv) { ${body}\nreturn sv; }`)});`;
  }
  return imports + body.replace(/^const /gm, 'export const ');
}

export function toModule(code: string): string {
  const declarations = code.match(/^import [^;]*|^const \w+/gm)?.join(' ') ?? '';
  const missing = Object.keys(standIns).filter((name) => !new RegExp(`\\b${name}\\b`).test(declarations));
  return `import { ${missing.join(', ')} } from './steps.ts';\n${exporting(code)}\n`;
}
