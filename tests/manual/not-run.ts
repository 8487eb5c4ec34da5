// The blocks that no test of this folder runs, each with the reason.
const inInterop = 'It needs Apache: `npm run test:interop` reads it from the page, and runs it.';
const inCheckTest = 'backend/cli/check.test.ts reads it from the page, and compares it with what the command prints.';

export const notRun = {
  'README.md#try-it sh': 'These run the tests themselves. demo/start.test.ts starts the demo.',
  'check.md#checking-a-config console': inCheckTest,
  'check.md#the-graph mermaid': inCheckTest,
  'sign-in.md#behind-a-proxy apache': inInterop,
  'sign-in.md#shibboleth apache': inInterop,
  'sign-in.md#behind-apaches-module apache': inInterop,
  'sign-in-providers.md#franceconnect apache': inInterop,
  'production.md#6-put-https-in-front apache': inInterop,
  'active-directory.md#active-directory ts':
    'It needs Samba: `npm run test:interop` reads it from the page, and runs it.',
  'storage.md#tested-servers sh': '`npm run test:interop` runs that file, on a server of its own.',
  'performance.md#performance sh': 'Benchmarks take minutes, and need a quiet machine.',
  'capacity.md#server-capacity sh': 'Benchmarks take minutes, and need a quiet machine.',
};
