// The program that solves a challenge.
import assert from 'node:assert/strict';
import { example } from './examples.ts';
import { run } from './shell.ts';
import { serve, standIns } from './site.ts';
import { installedFolder, onLoopback } from './surroundings.ts';

example('abuse.md#from-a-program js', 'a stranger’s request is taken', async (t, code) => {
  const site = await serve(t, { steps: { guest: { ...standIns.steps.guest, challenge: true } } });
  const folder = installedFolder({ 'ask.mjs': onLoopback(code, site.url) });
  assert.match(await run(folder, `"${process.execPath}" ask.mjs`), /step: 'moderate',\s+success: true/);
});
