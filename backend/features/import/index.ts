// Takes the rows of a file through a step that has `allow_many`. docs/import.md describes it.
import type { Feature } from '../feature.ts';
import { importRoutes } from './routes.ts';

export const fileImport: Feature = { api: importRoutes };
