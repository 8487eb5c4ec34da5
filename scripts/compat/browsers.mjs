// The browsers that the elements are built for. docs/browsers.md states them, and compat.test.ts keeps it true.

/** By their names in MDN's browser-compat-data. */
export const oldestBrowsers = { chrome: '111', firefox: '115', safari: '16.4' };

/** These must still parse the first script, to show its message. Older ones lack private methods. */
export const oldestParsers = { chrome: '85', firefox: '90', safari: '15' };

export const cssTarget = Object.entries(oldestBrowsers).map(([name, version]) => name + version);

/**
 * For esbuild: ES2022, less what `oldestParsers` lack. It then leaves a lookbehind to `new RegExp`, at run time.
 * Given those browsers as its target, it would also rewrite every private member, for 1.3 kB more.
 */
export const scriptTarget = {
  target: 'es2022',
  supported: {
    'class-static-blocks': false,
    'class-private-brand-check': false,
    'regexp-lookbehind-assertions': false,
    'regexp-match-indices': false,
    'top-level-await': false,
  },
};
