// Shows a moderator the accounts that an applicant may already have. docs/duplicates.md describes it.
import { LockError } from '../../directory/shared-lock.ts';
import { ComptexError } from '../../errors.ts';
import type { Extension } from '../../workflow/extension.ts';
import type { Feature } from '../feature.ts';
import { withChosenDuplicate } from './choice.ts';
import { inPersonsTurn, refuseUnseenDuplicates } from './recheck.ts';
import { homonymRoutes } from './routes.ts';

const extension: Extension = {
  // Hooks such as `createCompteSafe` take the lock on a person too.
  aroundSubmit: (_site, { texts }, _stepName, submit) =>
    submit().catch((cause: unknown) => {
      if (!(cause instanceof LockError)) throw cause;
      throw new ComptexError(503, texts.message('personBusy'), { code: 'personBusy', cause });
    }),
  accept: withChosenDuplicate,
  aroundDecision: inPersonsTurn,
  afterClaim: refuseUnseenDuplicates,
};

export const homonyms: Feature = { api: homonymRoutes, extension: () => extension };
