// Tells of an account that an unfinished try has left. It removes nothing. docs/reliability.md describes it.
import type { Extension } from '../../workflow/extension.ts';
import type { Feature } from '../feature.ts';
import { reportLeftAccount, warningAfter, withWarning } from './notices.ts';
import { recordingTries } from './tries.ts';

const extension: Extension = {
  hookPeople: (site, _caller, people, claimed) => (claimed ? recordingTries(site, people, claimed) : people),
  answer: withWarning,
  afterFailure: warningAfter,
  afterDrop: reportLeftAccount,
};

export const unfinished: Feature = { extension: () => extension };
