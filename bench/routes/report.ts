import { figure } from '../backend/report.ts';
import type { Site } from './site.ts';

export interface Options {
  /** Keeps the routes' cases whose route or input has this text. */
  match: string;
  onSlapd: boolean;
  /** The share of each large case's size to run. */
  scale: number;
  /** Gives the config of an empty database. Absent without `--mongodb`. */
  newMongodb?: () => { url: string };
}

export const megabytes = (bytes: number): string => figure(bytes / 1e6);

/** A table's row. A server that crashes or answers wrongly fails its row and the run, and the other rows are still measured. */
export async function attempt(
  labels: string[],
  columns: number,
  start: () => Promise<Site>,
  measure: (site: Site) => Promise<string[]>,
): Promise<string[]> {
  let site: Site | undefined;
  let cells: string[];
  try {
    cells = await measure((site = await start()));
  } catch (error) {
    process.exitCode = 1;
    const cause = (error as Error).message.replace(/[\s|]+/g, ' ');
    cells = [...Array<string>(columns - labels.length - 1).fill(''), `**failed**: ${cause}`];
  } finally {
    await site?.stop();
  }
  console.error([...labels, ...cells].join(' | '));
  return [...labels, ...cells];
}
