// `submits_per_hour`: how many submits of one client a step accepts in each hour of the clock, on all instances together.
import { networkOf } from '../../auth/addresses.ts';
import { ComptexError, ServiceDownError } from '../../errors.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import { stepThatSets } from './steps.ts';

const hourMs = 3_600_000;

/** A whole campus can share one address, so someone who is signed in counts alone. */
function clientOf({ user, clientAddress = 'unknown' }: Caller): [kind: string, name: string] {
  return user ? ['account', user.id] : ['network', networkOf(clientAddress)];
}

function tooMany(caller: Caller, limit: number, hourEnd: number): ComptexError {
  const retryAfter = Math.max(1, Math.ceil((hourEnd - Date.now()) / 1000));
  const { message } = caller.texts;
  const text = message(`tooManySubmits.${clientOf(caller)[0]}`, { limit, minutes: Math.ceil(retryAfter / 60) });
  return new ComptexError(429, text, { code: 'tooManySubmits', retryAfter });
}

/**
 * A submit takes its place before it runs, so that a burst cannot pass the limit, and gives it back if it fails.
 * The store's counts only go up: the places in use are those taken, less those given back.
 */
export async function withinLimit<T>(
  site: Site,
  caller: Caller,
  stepName: string,
  submit: () => Promise<T>,
): Promise<T> {
  const step = stepThatSets(site, stepName, 'submits_per_hour');
  const limit = step?.submits_per_hour;
  if (!limit) return submit();

  const records = site.store.expiring;
  const hourEnd = (Math.floor(Date.now() / hourMs) + 1) * hourMs;
  // Past the hour's end, for the submits that are under way then.
  const until = new Date(hourEnd + hourMs).toISOString();
  // Hashed, so that the store holds no address.
  const key = `submits:${site.keys.digest('submits', step.name, hourEnd, clientOf(caller))}`;
  const read = async (count: string): Promise<number> => Number((await records.get(`${key}:${count}`)) ?? 0);

  // Read first, so that it can only be too low. A client who is past the limit costs no write.
  const givenBack = await read('givenBack');
  if ((await read('taken')) - givenBack >= limit) throw tooMany(caller, limit, hourEnd);
  const taken = await records.count(`${key}:taken`, until);
  try {
    if (taken - givenBack > limit) throw tooMany(caller, limit, hourEnd);
    return await submit();
  } catch (error) {
    // A write that got no answer may have been applied, so its place stays taken.
    if (error instanceof ServiceDownError && error.service === 'store') throw error;
    await records.count(`${key}:givenBack`, until).catch((err: unknown) => {
      site.log.warn({ err }, 'A submit that failed still counts towards submits_per_hour');
    });
    throw error;
  }
}
