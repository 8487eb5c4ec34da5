// The OpenAPI document of a site.
import { createRequire } from 'node:module';
import { accountOperations, accountSchemas } from './account-operations.ts';
import { apiOperations } from './api-operations.ts';
import { text } from './json-schema.ts';
import { errorResponses } from './operation.ts';
import { schemas } from './schemas.ts';
import { siteOperations } from './site-operations.ts';

const pathParameters: Record<string, string> = {
  id: 'A request’s id, the token of a correction link, or `new` at an initial step.',
  step: 'A step of the config.',
  key: 'The value of the attr’s `oneOf_async` in the opened step.',
  name: '`comptex.js`, or a file that it names.',
  kind: 'The name of a sign-in filter, such as `ldap` or `cas`.',
  token: 'From the request’s `status_url`.',
};

const tags = {
  Requests: 'The life of a request, from its first step to the last decision.',
  Lists: 'What the inbox and the catalog show.',
  Searches: 'Choices, people and duplicates.',
  Import: 'Many requests from a file.',
  Accounts: 'Guests by end date, and the audit trail, on a site that turns them on.',
  Site: 'Health, metrics, scripts and this document.',
  'Sign-in': 'Sessions for browsers. A program sends its credentials with each call instead.',
  Pages: 'The hosted pages. They hold no value of a form: their elements call the API.',
};

const description = [
  'Texts follow `Accept-Language`.',
  'Each step says whom it admits, and the site which ways to sign in it takes. A browser’s session cookie counts as one.',
  'A write whose `Origin` is neither the site’s nor in `allowedOrigins` is refused.',
  'Later versions may add keys to answers, and error codes.',
].join(' ');

function parametersOf(path: string): object[] {
  return [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => {
    return { name, in: 'path', required: true, description: pathParameters[name], schema: text() };
  });
}

function paths(): Record<string, object> {
  const items: Record<string, object> = {};
  for (const [route, operation] of Object.entries({ ...apiOperations, ...accountOperations, ...siteOperations })) {
    const [method = '', path = ''] = route.split(' ');
    items[path] = { parameters: parametersOf(path), ...items[path], [method.toLowerCase()]: operation };
  }
  return items;
}

/** It names no step: anyone may read it. */
export function openApiDocument(mainUrl: string): object {
  const { version, license } = createRequire(import.meta.url)('comptex/package.json') as Record<string, string>;
  return {
    openapi: '3.1.0',
    info: { title: 'Comptex', version, description, license: { name: license, identifier: license } },
    servers: [{ url: mainUrl }],
    security: [{}, { basic: [] }, { bearer: [] }],
    tags: Object.entries(tags).map(([name, description]) => ({ name, description })),
    paths: paths(),
    components: {
      schemas: { ...schemas, ...accountSchemas },
      responses: errorResponses,
      securitySchemes: {
        basic: { type: 'http', scheme: 'basic', description: 'A directory password, or a trusted program’s secret.' },
        bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT', description: 'A portal’s token.' },
      },
    },
  };
}
