// Lets a hosted page ask for all its scripts at once, instead of each waiting for the one that imports it.
import { html } from 'hono/html';
import { needsOf } from '../../../elements/model/internal.ts';
import type { StepAnswer } from '../../../elements/model/index.ts';
import { readChunkList } from '../../http/scripts.ts';
import type { Html } from '../../pages/pages.ts';

/** A control that loads on demand is in a file named after its uiType: `photoUpload` in `photo-upload.ts`. */
const controlModuleOf = (uiType: string): string => uiType.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const preload = (url: string): Html => html`<link rel="modulepreload" href="${url}" />`;

/** `modules` are file names of elements/, without `.ts`. One that is in the first script needs no link. */
export async function preloadModules(basePath: string, modules: string[]): Promise<Html[]> {
  const chunksOf = await readChunkList();
  const chunks = new Set(modules.flatMap((name) => chunksOf.get(name) ?? []));
  return [...chunks].map((chunk) => preload(`${basePath}/elements/${chunk}`));
}

export async function preloadStep(basePath: string, answer: StepAnswer): Promise<Html[]> {
  const { uiTypes, modules, rules } = needsOf(answer);
  const links = await preloadModules(basePath, [...modules, ...rules, ...uiTypes.map(controlModuleOf)]);
  return answer.shared ? [...links, preload(`${basePath}/api/${answer.shared}`)] : links;
}
