// The manual, parsed as a Markdown viewer would.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Slugger from 'github-slugger';
import { marked } from 'marked';

export const root = join(import.meta.dirname, '../..');

export interface Block {
  /** The page, the section and the language, then a count from the second on: `mail.md#templates ts 2`. */
  id: string;
  lang: string;
  code: string;
}

const textOf = (token) => token.tokens?.map(textOf).join('') ?? token.text;

export function parsePage(name: string, markdown: string) {
  const slugger = new Slugger();
  const page = { anchors: [] as string[], links: [] as string[], blocks: [] as Block[] };
  const counts = new Map<string, number>();
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type === 'heading') page.anchors.push(slugger.slug(textOf(token)));
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'html') page.links.push(...[...token.raw.matchAll(/(?:src|href)="(.+?)"/g)].map(([, to]) => to));
    if (token.type !== 'code') return;
    const lang = token.lang || 'text';
    const place = `${name}#${page.anchors.at(-1)} ${lang}`;
    const count = (counts.get(place) ?? 0) + 1;
    counts.set(place, count);
    page.blocks.push({ id: count > 1 ? `${place} ${count}` : place, lang, code: token.text });
  });
  return page;
}

const names = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));

export const pages = ['README.md', ...names].map((name) => {
  const path = join(root, name === 'README.md' ? '' : 'docs', name);
  return { name, path, ...parsePage(name, readFileSync(path, 'utf8')) };
});

export const blocks = pages.flatMap((page) => page.blocks);
