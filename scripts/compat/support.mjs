// Questions to MDN's browser-compat-data.
import { createRequire } from 'node:module';
import { oldestBrowsers } from './browsers.mjs';

export const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

const compare = (a, b) => a.replace('≤', '').localeCompare(b.replace('≤', ''), 'en', { numeric: true });

/** The first version that has a feature under its standard name, with no flag. */
export function firstVersion({ __compat }, browser) {
  return [__compat.support[browser]]
    .flat()
    .filter((one) => /\d/.test(one.version_added) && !one.flags && !one.prefix && !one.alternative_name)
    .map((one) => one.version_added)
    .sort(compare)[0];
}

export function isTooNew(feature, browsers = oldestBrowsers) {
  if (!feature?.__compat) return false;
  return Object.entries(browsers).some(([browser, version]) => {
    const first = firstVersion(feature, browser);
    return !first || compare(first, version) > 0;
  });
}
