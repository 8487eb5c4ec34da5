// A mail that holds a link or a code waits encrypted, so a copy of the store gives nobody that key.
import type { Keys } from '../keys.ts';
import type { Mail } from '../store/outgoing.ts';
import { refusing, type MailTransport, type Refusal } from './transport.ts';

type Content = Pick<Mail, 'subject' | 'html' | 'text'>;

export function sealMail(keys: Keys, { subject, html, text, ...envelope }: Mail): Mail {
  const sealed = keys.seal({ subject, html, text } satisfies Content, envelope.messageId);
  return { ...envelope, subject: '', html: '', text: '', sealed };
}

/** A mail that cannot be opened is put off, and stops no other: an instance with the right secret may take it. */
export async function sendUnsealed(
  transport: MailTransport,
  keys: Keys,
  { sealed, ...mail }: Mail,
  signal?: AbortSignal,
): Promise<Refusal[]> {
  let content: Content | undefined;
  try {
    if (sealed) content = keys.unseal(sealed, mail.messageId) as Content;
  } catch (error) {
    return refusing(mail, { permanent: false, reason: (error as Error).message });
  }
  return transport.send({ ...mail, ...content }, signal);
}
