// Shows a moderator the accounts that an applicant may already have. docs/duplicates.md describes it.
import type { Feature } from '../feature.ts';
import { withChosenDuplicate } from './choice.ts';
import { homonymRoutes } from './routes.ts';

export const homonyms: Feature = { api: homonymRoutes, extension: () => ({ accept: withChosenDuplicate }) };
