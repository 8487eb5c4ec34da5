import { z } from 'zod';
import { parseAddress, refusingBadAddresses } from './address.ts';
import { openMailbox } from './mailbox.ts';
import { recipientsOf, type MailTransport } from './transport.ts';

const address = z
  .string()
  .refine((text) => parseAddress(text), 'expected one address, as in "Accounts <accounts@example.org>"');
const positive = z.int().positive().optional();
const passedOn = z.record(z.string(), z.unknown()).optional();

/** Nodemailer ignores an option that it does not know: a misspelt `requireTLS` would send in clear. */
const smtpOptions = z.strictObject({
  host: z.string().min(1),
  port: z.int().min(1).max(65535).optional(),
  secure: z.boolean().optional(),
  requireTLS: z.boolean().optional(),
  ignoreTLS: z.boolean().optional(),
  tls: passedOn,
  auth: passedOn,
  authMethod: z.string().optional(),
  name: z.string().optional(),
  localAddress: z.string().optional(),
  dkim: passedOn,
  pool: z.boolean().optional(),
  maxConnections: positive,
  maxMessages: positive,
  connectionTimeout: positive,
  greetingTimeout: positive,
  socketTimeout: positive,
  dnsTimeout: positive,
});

export const mailConfigSchema = z
  .strictObject({
    from: address.optional(),
    transport: smtpOptions.optional(),
    intercept: address.optional(),
    templates: z.string().min(1).optional(),
    digestAfter: z
      .union([z.int().nonnegative(), z.literal(false)], 'expected a number of notices an hour, or false for no digest')
      .optional(),
  })
  .refine(({ from, transport }) => from !== undefined || !transport, {
    path: ['from'],
    message: 'expected the address that mails are sent from, since "transport" is set',
  });

export type MailConfig = z.infer<typeof mailConfigSchema>;
export type SmtpOptions = z.infer<typeof smtpOptions>;

export async function openTransport(
  config: MailConfig | undefined,
  places: { dataDir: string },
): Promise<MailTransport> {
  const transport = config?.transport
    ? (await import('./smtp.ts')).openSmtp(config.transport)
    : await openMailbox(places.dataDir);
  return refusingBadAddresses(config?.intercept ? divertingTo(config.intercept, transport) : transport);
}

const mostNamed = 20;

/** Diverts as mails leave, not as they are written: a copy of a live store then mails nobody either. */
function divertingTo(intercept: string, transport: MailTransport): MailTransport {
  return {
    ...transport,
    description: `${transport.description}, every mail diverted to ${intercept}`,
    async send({ remaining, ...mail }, signal) {
      const recipients = recipientsOf({ ...mail, remaining });
      const others = recipients.length > mostNamed ? ` and ${recipients.length - mostNamed} more` : '';
      const subject = `[for ${recipients.slice(0, mostNamed).join(', ')}${others}] ${mail.subject}`;
      const [refusal] = await transport.send({ ...mail, to: [intercept], cc: [], subject }, signal);
      return refusal ? recipients.map((recipient) => ({ ...refusal, recipient })) : [];
    },
  };
}
