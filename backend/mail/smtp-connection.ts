// One connection to the relay, opened when a mail needs it and closed after a quiet moment.
import { createTransport, type SendMailOptions, type SMTPPoolOptions } from 'nodemailer';
import { startDeadline } from './deadline.ts';
import type { SmtpOptions } from './open.ts';
import type { SmtpError } from './smtp-reply.ts';

export type Transaction =
  | { rejected: SmtpError[] }
  /** `isHandedOver`: the server had asked for the content. */
  | { error: SmtpError; isHandedOver: boolean };

export interface SmtpConnection {
  transact(message: SendMailOptions, recipientCount: number, signal?: AbortSignal): Promise<Transaction>;
  close(): void;
}

/** Nodemailer's own defaults let a silent server hold a mail for ten minutes at any stage. */
export const timeouts = {
  dnsTimeout: 10_000,
  connectionTimeout: 10_000,
  greetingTimeout: 15_000,
  socketTimeout: 60_000,
};
export type SmtpSettings = SmtpOptions & typeof timeouts;

/** RFC 5321, 4.5.3.2.6. The server may be delivering the mail meanwhile, so leaving sooner makes copies. */
const finalReplyMs = 600_000;
/** A server may check each recipient with another. */
const recipientMs = 3000;
const idleMs = 5000;

export function openConnection(settings: SmtpSettings): SmtpConnection {
  const mailer = createTransport({
    ...settings,
    pool: true,
    maxConnections: 1,
    ...(settings.pool === false && { maxMessages: 1 }),
    // For a connection that the server had closed. Nodemailer does this only before any content has left.
    maxRequeues: 1,
    idleTimeout: idleMs,
    socketTimeout: Math.max(settings.socketTimeout, finalReplyMs),
  } as SMTPPoolOptions & { pool: true });

  // Nodemailer starts to read the message when the server has answered DATA, and has no event for that.
  let onHandOver = (): void => {};
  mailer.use('stream', ({ message }, done) => {
    const createReadStream = message.createReadStream.bind(message);
    message.createReadStream = () => createReadStream().once('resume', onHandOver);
    done();
  });

  return {
    async transact(message, recipientCount, signal) {
      const deadline = startDeadline(settings.socketTimeout + (recipientCount - 1) * recipientMs, signal);
      let isHandedOver = false;
      onHandOver = () => {
        isHandedOver = true;
        deadline.lift();
      };
      try {
        const { rejectedErrors = [] } = await mailer.sendMail({ ...message, signal: deadline.signal });
        return { rejected: rejectedErrors as SmtpError[] };
      } catch (error) {
        return { error: (deadline.signal.aborted ? deadline.signal.reason : error) as SmtpError, isHandedOver };
      } finally {
        deadline.end();
      }
    },
    close: () => mailer.close(),
  };
}
