import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { test } from 'node:test';
import { pages, parsePage, root } from './pages.ts';

const targetOf = (page, link) => resolve(dirname(page.path), link.split('#')[0] || page.path);
const ownLinks = (page) => page.links.filter((link) => !/^[a-z]+:/.test(link));

function brokenLinks(page) {
  return ownLinks(page).filter((link) => {
    const [target, anchor] = [targetOf(page, link), link.split('#')[1]];
    if (!anchor) return !existsSync(target);
    return !pages.find(({ path }) => path === target)?.anchors.includes(anchor);
  });
}

test('a link to a missing file or heading is found', () => {
  const markdown = '[a](mail.md#delivery) [b](mail.md#nowhere)\n\n| x |\n| - |\n| ![c](none.png) |';
  const page = { path: join(root, 'docs/new.md'), ...parsePage('new.md', markdown) };
  assert.deepEqual(brokenLinks(page), ['mail.md#nowhere', 'none.png']);
});

test('every link leads to a file, and to a heading if it names one', () => {
  assert.deepEqual(
    pages.flatMap((page) => brokenLinks(page).map((link) => `${page.name}: ${link}`)),
    [],
  );
});

test('the README links to every page, and a page shows every image', () => {
  const [readme, ...others] = pages;
  const targets = (page) => ownLinks(page).map((link) => targetOf(page, link));
  const images = readdirSync(join(root, 'docs/images')).map((name) => join(root, 'docs/images', name));
  const unlinked = [
    ...others.map(({ path }) => path).filter((path) => !targets(readme).includes(path)),
    ...images.filter((path) => !pages.flatMap(targets).includes(path)),
  ];
  assert.deepEqual(unlinked, []);
});
