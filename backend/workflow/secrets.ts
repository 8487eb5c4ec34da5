import type { Values } from '../../elements/model/index.ts';
import { hideFromLog } from '../log.ts';
import { secretsIn } from '../values.ts';
import type { Site, SiteStep } from './site.ts';
import type { Visit } from './visit.ts';

/**
 * The values of a request that are never stored in clear, mailed or shown.
 * One that waited encrypted stays secret, since a later step may pass it on as a plain `hidden` attr.
 */
export function secretsOf({ attrs, sealedNames }: Pick<Visit, 'attrs' | 'sealedNames'>, next?: SiteStep): string[] {
  return [...sealedNames, ...secretsIn(attrs), ...(next ? secretsIn(next.attrs) : [])];
}

/** A hook's error may quote a password, typed or generated. */
export function hideSecretsFromLog(site: Site, visit: Visit, v: Values): void {
  hideFromLog(
    site.log,
    secretsOf(visit).map((name) => v[name]),
  );
}
