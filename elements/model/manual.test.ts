import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { preset, uiTypes } from './index.ts';
import { checks as checkMessages } from '../locales/en.ts';
import { optionNames } from './options.ts';

const manual = readFileSync(new URL('../../docs/attrs.md', import.meta.url), 'utf8');

/** The names in the first column of the tables under these headings. */
function rowsUnder(...headings) {
  const sections = manual.split(/^## /m).filter((section) => headings.includes(section.split('\n')[0]));
  const firstCells = sections.join('').match(/^\|[^|]*/gm) ?? [];
  return firstCells.flatMap((cell) => [...cell.matchAll(/`([^`(]+)[^`]*`/g)].map(([, name]) => name)).sort();
}

test('the manual has one row for each uiType', () => {
  assert.deepEqual(rowsUnder('uiTypes'), [...uiTypes].sort());
});

test('the manual has one row for each option', () => {
  assert.deepEqual(rowsUnder('Options', 'Shared options and functions'), [...optionNames].sort());
});

test('the manual has one row for each error code', () => {
  const notCodes = [
    'requiredChoice',
    'requiredChoices',
    'minChoices',
    'maxChoices',
    'requiredTick',
    'requiredFile',
    'space',
    'invisibleCharacter',
    'yes',
    'no',
    'file',
  ];
  const codes = Object.keys(checkMessages).filter((key) => !notCodes.includes(key));
  assert.deepEqual(rowsUnder('Checks'), [...codes, 'validator', 'serverValidator'].sort());
});

test('the manual has one row for each attr of the preset', () => {
  assert.deepEqual(rowsUnder('The preset'), Object.keys(preset).sort());
});
