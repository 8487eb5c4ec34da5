// Checks the shape of a config and fills in its defaults.
import { z } from 'zod';
import { closestName } from '../../elements/model/index.ts';
import { advised } from '../../elements/model/internal.ts';
import { trustedProxiesSchema } from '../auth/client.ts';
import { authConfigSchema } from '../auth/config.ts';
import { completeConfig, ldapConfigSchema } from '../directory/config.ts';
import { ConfigError, type ConfigProblem } from '../errors.ts';
import { mailConfigSchema } from '../mail/open.ts';
import type { Feature } from '../features/feature.ts';
import { mongodbConfigSchema } from '../store/open.ts';
import type { Config, FeaturesConfig } from './config.ts';
import { originalKeys } from './original-keys.ts';
import { stepSchema } from './step-schema.ts';
import { withStepTranslations } from './step-translations.ts';

export const defaultAddress = { host: '127.0.0.1', port: 8080 };

function webUrl(text: string): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isPlain = url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !/[?#*]/.test(text);
  return isPlain ? url : undefined;
}

function isAccepted(use: (text: string) => unknown): (text: string) => boolean {
  return (text) => {
    try {
      use(text);
      return true;
    } catch {
      return false;
    }
  };
}

const mainUrl = z
  .string()
  .refine(webUrl, 'expected an address such as https://accounts.example.org, with no query')
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));
const origin = z
  .string()
  .refine(
    (text) => webUrl(text)?.pathname === '/',
    'expected an origin such as https://portal.example.org: no path, no *',
  )
  .transform((text) => new URL(text).origin);
const language = z.string().refine(isAccepted(Intl.getCanonicalLocales), 'expected a language tag such as en or fr-CA');
const timeZone = z.string().refine(
  isAccepted((text) => new Intl.DateTimeFormat('en', { timeZone: text })),
  'expected a time zone such as Europe/Paris',
);
// `UK` has a name too, but only as another spelling of `GB`.
const isCountry = (code: string): boolean =>
  /^[A-Z]{2}$/.test(code) &&
  Boolean(new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code)) &&
  new Intl.Locale(`und-${code}`).region === code;
const country = z.string().refine(isCountry, 'expected an ISO 3166 country code such as FR, CH or GB');
const text = z.string().min(1);
const callback = <Key extends keyof Config>() =>
  z.custom<Config[Key]>((value) => typeof value === 'function', 'expected a function').optional();

const coreSchema = z.strictObject({
  steps: z.record(z.string(), stepSchema, 'expected steps by name'),
  mainUrl: mainUrl.default(`http://${defaultAddress.host}:${defaultAddress.port}`),
  title: text.default('Comptex'),
  locale: language.default('en'),
  timeZone: timeZone.default(() => Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC'),
  country: country.optional(),
  translations: z.record(language, z.record(z.string(), z.string())).optional(),
  shared: z.string("expected the path of a module, such as './shared.ts'").min(1).optional(),
  attrOptions: z.union([z.array(text), z.literal(true)], 'expected a list of names, or true').optional(),
  dataDir: text.default('./data'),
  secret: text.optional(),
  mongodb: mongodbConfigSchema.optional(),
  ldap: ldapConfigSchema.optional(),
  mail: mailConfigSchema.optional(),
  auth: authConfigSchema.optional(),
  allowedOrigins: z.array(origin).default([]),
  trustedProxies: trustedProxiesSchema.default([]),
  limits: z
    .strictObject({
      // A 10 MiB file fits once, in base64.
      bodyBytes: z.int().positive().default(15_000_000),
      importRows: z.int().positive().default(20_000),
      writesPerMinute: z.int().positive().default(600),
    })
    .prefault({}),
  prepareStep: callback<'prepareStep'>(),
  prepareAttr: callback<'prepareAttr'>(),
  onStart: callback<'onStart'>(),
} satisfies Record<Exclude<keyof Config, keyof FeaturesConfig>, z.ZodType>);

export type Settings = z.output<typeof coreSchema> & FeaturesConfig;

export function didYouMean(name: string, known: readonly string[]): string {
  const closest = closestName(name, known);
  return closest ? `Did you mean "${closest}"?` : `Expected one of: ${known.join(', ')}.`;
}

/** Only here does zod tell which keys an object takes: the message carries them, one a line, to `problemsOf`. */
function listKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys' || !(issue.inst instanceof z.ZodObject)) return undefined;
  return ['', ...Object.keys(issue.inst.shape)].join('\n');
}

/** No message quotes a value, which could be a password. */
function problemsOf(issue: z.core.$ZodIssue, parents: PropertyKey[] = []): ConfigProblem[] {
  const keys = [...parents, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    const [, ...known] = issue.message.split('\n');
    return issue.keys.map((key) => {
      const advice = (keys.length === 0 && originalKeys.get(key)) || (known.length > 0 && didYouMean(key, known));
      return {
        path: z.core.toDotPath([...keys, key]),
        ...(advice ? advised('unknown key.', advice) : { message: 'unknown key.' }),
      };
    });
  }
  if (issue.code === 'invalid_key') return issue.issues.flatMap((inner) => problemsOf(inner, keys));
  if (issue.code === 'invalid_union' && issue.message === 'Invalid input') {
    // The alternative whose type fits has the useful complaint.
    const fitting = issue.errors.find((all) => all.every(({ code, path }) => code !== 'invalid_type' || path.length));
    const inner = (fitting ?? issue.errors.flat()).flatMap((one) => problemsOf(one, keys));
    if (fitting) return inner;
    return [{ path: z.core.toDotPath(keys), ...advised('', inner.map(({ message }) => message).join('; or ')) }];
  }
  // A schema's message says what it expects.
  return [
    { path: z.core.toDotPath(keys), ...advised('', issue.message.replace(/^(Invalid \w+|Too small|Too big): /, '')) },
  ];
}

/** A key is known when the core or one of these features has it. */
export function parseConfig(config: unknown, features: readonly Feature[] = []): Settings {
  const schema = features.reduce((known, feature) => known.extend(feature.config ?? {}), coreSchema);
  const { prepareStep, ...settings } = checked(schema, config);
  if (settings.ldap) settings.ldap = completeConfig(settings.ldap, settings.timeZone);
  if (!prepareStep) return withStepTranslations(settings);
  const steps = Object.entries(settings.steps).map(([name, step]) => [name, prepareStep(step, name)]);
  const prepared = checked(coreSchema.pick({ steps: true }), { steps: Object.fromEntries(steps) });
  return withStepTranslations({ ...settings, ...prepared });
}

function checked<Schema extends z.ZodType>(schema: Schema, given: unknown): z.output<Schema> {
  const result = schema.safeParse(given, { error: listKnownKeys });
  if (!result.success) throw new ConfigError(result.error.issues.flatMap((issue) => problemsOf(issue)));
  return result.data;
}
