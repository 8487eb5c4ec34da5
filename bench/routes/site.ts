// A measured server, its services, and the calls to it.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { largeCampusLdif, type LargeCampus } from '../../backend/testing/large-campus.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { signIn } from '../backend/campus.ts';
import { startComptex } from '../backend/servers.ts';

export interface Call {
  method?: string;
  path: string;
  /** A plain object or a list goes as JSON. */
  body?: string | object;
  headers?: Record<string, string>;
  /** As `e0`, who moderates. */
  signedIn?: boolean;
}

export interface Cost {
  blockMs: number;
  cpuMs: number;
  peakBytes: number;
}

export interface Answer {
  status: number;
  text: string;
}

export interface Site {
  url: string;
  call(call: Call): Promise<Answer>;
  /** Throws unless the answer is a 200. */
  json<Body>(call: Call): Promise<Body>;
  /** What the server spends while `work` runs. */
  watch<Result>(work: () => Promise<Result>): Promise<Cost & { ms: number; result: Result }>;
  stop(): Promise<void>;
}

export interface Directory {
  /** The config keys of a new site on this directory, with an empty store. */
  config(): object;
  close(): Promise<void>;
}

export const secret = 'a-secret-of-more-than-thirty-two-characters';
const patienceMs = 120_000;
const probe = new URL('probe.mjs', import.meta.url).href;

function bodyOf({ body }: Call): BodyInit | undefined {
  const isJson = Array.isArray(body) || body?.constructor === Object;
  return isJson ? JSON.stringify(body) : (body as BodyInit | undefined);
}

export async function startSite(config: object, nodeFlags: string[] = []): Promise<Site> {
  const configFile = join(import.meta.dirname, 'comptex.config.ts');
  const { url, ask, stop } = await startComptex({ secret, ...config }, configFile, [...nodeFlags, '--import', probe]);
  const Cookie = await signIn(url, 'e0');

  async function call(sent: Call): Promise<Answer> {
    // A connection that is kept could close as the next call takes it.
    const headers = { Connection: 'close', ...(sent.signedIn && { Cookie }), ...sent.headers };
    const options = { method: sent.method, headers, body: bodyOf(sent), signal: AbortSignal.timeout(patienceMs) };
    const answer = await fetch(url + sent.path, { ...options, redirect: 'manual' });
    return { status: answer.status, text: await answer.text() };
  }

  async function json<Body>(sent: Call): Promise<Body> {
    const { status, text } = await call(sent);
    if (status !== 200) throw new Error(`${sent.path.slice(0, 40)} answered ${status} ${text.slice(0, 200)}`);
    return JSON.parse(text) as Body;
  }

  async function watch<Result>(work: () => Promise<Result>): Promise<Cost & { ms: number; result: Result }> {
    await ask('watch');
    const start = performance.now();
    const result = await work();
    const ms = performance.now() - start;
    return { ...(await ask<Cost>('report')), ms, result };
  }

  return { url, call, json, watch, stop };
}

/** With the indexes that the manual advises, and without `memberOf`. */
export async function openSlapd(campus: LargeCampus): Promise<Directory> {
  const indexes = 'index objectClass,member,description eq\nindex uid,cn,sn,givenName,displayName,mail eq,sub';
  const slapd = await startSlapd({ ldif: largeCampusLdif(campus), indexes });
  return { config: () => ({ ldap: slapd.config }), close: slapd.close };
}

/** It is seeded by a server of its own, whose memory is not that of a measured one. */
export async function openEmbedded(campus: LargeCampus): Promise<Directory> {
  const [seeded, seeds] = [temporaryFolder(), temporaryFolder({ 'campus.ldif': largeCampusLdif(campus) })];
  await (await startSite({ dataDir: seeded, ldap: { seed: join(seeds, 'campus.ldif') } })).stop();
  function config(): object {
    const dataDir = temporaryFolder();
    cpSync(seeded, dataDir, { recursive: true });
    return { dataDir };
  }
  return { config, close: async () => {} };
}
