import { testBulkySite } from '../store/testing/bulky-site.ts';

// All that the embedded store gives is parsed as JSON. So are the calls, which are short.
testBulkySite((t) => {
  const { parse } = JSON;
  let characters = 0;
  JSON.parse = (text, reviver) => ((characters += String(text).length), parse(text, reviver));
  t.after(() => (JSON.parse = parse));
  return { config: {}, bytesRead: async () => characters };
});
