// The level of assurance that a site asks a provider for, and the `acr` that comes back.
import { z } from 'zod';
import { Refusal } from '../refusal.ts';

/** From low to high. Levels of any other kind have no order. */
const eidasLevels = ['eidas1', 'eidas2', 'eidas3'];

const acrRequest = z.object({ essential: z.boolean(), value: z.string(), values: z.array(z.string()) }).partial();
const claimsRequest = z.object({ id_token: z.object({ acr: acrRequest.nullish() }).nullish() });

/** The levels that the `claims` parameter requires one of. Undefined if it is malformed. */
export function essentialLevels(claims = '{}'): string[] | undefined {
  try {
    const { essential, value, values } = claimsRequest.parse(JSON.parse(claims)).id_token?.acr ?? {};
    return essential ? (values ?? (value ? [value] : [])) : [];
  } catch {
    return undefined;
  }
}

/** A provider may answer with another level, or with none. The person can also edit the request on its way there. */
export function checkLevel({ acr_values = '', claims }: Record<string, string> = {}, acr: unknown): void {
  for (const wanted of [acr_values.split(' ').filter(Boolean), essentialLevels(claims) ?? []]) {
    const accepted = wanted.flatMap((one) =>
      eidasLevels.includes(one) ? eidasLevels.slice(eidasLevels.indexOf(one)) : one,
    );
    if (wanted.length > 0 && !accepted.some((level) => level === acr)) {
      throw new Refusal(401, 'signInTooWeak', { wanted: wanted.join(', ') });
    }
  }
}
