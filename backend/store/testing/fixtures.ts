import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inSlices } from '../../directory/slices.ts';
import type { Mail, WebhookCall } from '../outgoing.ts';
import type { RequestStore, StoredRequest, Trace } from '../store.ts';

export const atSecond = (second: number) => new Date(Date.UTC(2025, 0, 1) + second * 1000).toISOString();
export const inSeconds = (seconds: number) => new Date(Date.now() + seconds * 1000).toISOString();

export function aRequest(fields: Partial<StoredRequest> = {}): StoredRequest {
  return {
    id: randomUUID(),
    revision: 1,
    status: 'pending',
    step: 'moderate',
    v: { sn: 'Exemple' },
    history: [],
    modifyTimestamp: atSecond(0),
    outbox: [],
    receipts: [],
    ...fields,
  };
}

/** A slice at a time: on a slow machine, thousands at once wait for a MongoDB connection longer than the store allows. */
export async function insertAll(store: RequestStore, requests: StoredRequest[]): Promise<void> {
  for await (const some of inSlices(requests, 100)) await Promise.all(some.map((request) => store.insert(request)));
}

export function aTrace(second: number, fields: Partial<Trace> = {}): Trace {
  const shown = { moderate: { sn: 'Roe' } };
  return { step: 'moderate', turn: 0, when: atSecond(second), v: { unit: 'law' }, known: ['unit'], shown, ...fields };
}

export function aMail(fields: Partial<Mail> = {}): Mail {
  return {
    messageId: `<${randomUUID()}@example.org>`,
    from: 'accounts@example.org',
    to: ['ada@example.org'],
    cc: [],
    subject: 'Hello',
    html: '<p>Hello</p>',
    text: 'Hello',
    ...fields,
  };
}

export function aWebhook(sealed = 'v1.sealed'): WebhookCall {
  return { kind: 'webhook', messageId: `msg_${randomUUID()}`, origin: 'https://hooks.example.org', sealed };
}

/** As a `fileUpload` holds it. */
export function aPdf(bytes: number, filling = 'x'): string {
  return `data:application/pdf;base64,${Buffer.alloc(bytes, filling).fill('%PDF-', 0, 5).toString('base64')}`;
}

/** Removed at exit, once the test's own hooks have closed what lives in it. */
export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'comptex-'));
  process.setMaxListeners(0).once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
