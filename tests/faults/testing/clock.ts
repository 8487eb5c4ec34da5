// A clock that a test sets, for the processes that are started with its `env`. It goes on running from there.
import { execFileSync } from 'node:child_process';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../../backend/testing/campus.ts';
import { findProgram } from '../../../scripts/programs.mjs';

export function createClock() {
  const program = findProgram('faketime');
  if (!program) throw new Error('libfaketime is not installed: run `sudo node scripts/install.mjs faketime`.');
  const library = execFileSync(program, ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD'], { encoding: 'utf8' }).trim();
  const file = join(temporaryFolder({ offset: '+0' }), 'offset');
  return {
    env: {
      LD_PRELOAD: library,
      FAKETIME_TIMESTAMP_FILE: file,
      FAKETIME_NO_CACHE: '1',
      FAKETIME_DONT_FAKE_MONOTONIC: '1',
    },
    /** Only forward. */
    set(instant: number) {
      writeFileSync(`${file}.new`, `+${Math.ceil((instant - Date.now()) / 1000)}`);
      renameSync(`${file}.new`, file);
    },
  };
}
