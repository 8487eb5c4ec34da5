// Tells whom an SMTP server's refusal is about. Only one about the recipient or the content gives a mail up.

/** What nodemailer throws. */
export interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
  recipient?: string;
  rejectedErrors?: SmtpError[];
  syscall?: string;
  timeoutType?: string;
}

const longestReply = 1000;
// Enhanced status codes (RFC 3463), without their class.
const recipientOrContentCodes = /^(1\.([1-36]|10)|2\.[1-4]|3\.4|6\.\d+)$/;
const senderOrRelayCodes = /^(1\.[78]|3\.[1-35]|4\.5|5\.[13])$/;
// Many servers give no such code, or 5.7.1 for everything. Postfix also tells of the sender in its reply to RCPT TO.
const recipientOrContentWords = /mailbox|user unknown|unknown user|no such user|\bsize\b|too (large|big|long)/i;
const senderOrRelayWords = /sender|send ?as|relay|client host|helo|authenticat|quota|limit|too many|not verified/i;

/** A refused login, 421 (closing down) and 530 (sign in or use TLS first) would meet any mail. */
export function isRefusal({ code, command, responseCode }: SmtpError): boolean {
  if (code !== 'EENVELOPE' && code !== 'EMESSAGE') return false;
  return responseCode === 421 ? command !== 'MAIL FROM' : responseCode !== 530;
}

/** False when in doubt: a useless retry costs less than a lost mail. */
export function isPermanent({ code, command, response = '', responseCode }: SmtpError): boolean {
  // Nodemailer itself refused, as when the mail is over the size that the server announced.
  if (!responseCode) return true;
  if (responseCode < 500 || responseCode === 503 || responseCode === 530) return false;
  // The server has taken the recipients and seen no content when it refuses the DATA command.
  if (command === 'MAIL FROM' || (command === 'DATA' && code === 'EENVELOPE')) return false;

  const reply = response.slice(0, longestReply);
  const status = /^\d+[ -]#?5\.(\d+\.\d+)/.exec(reply)?.[1] ?? '';
  // A reply may quote an address or a link, whose words say nothing.
  const words = reply
    .split(/\s/)
    .filter((word) => !/@|:\/\//.test(word))
    .join(' ');
  if (recipientOrContentCodes.test(status)) return true;
  if (senderOrRelayCodes.test(status) || /\bsender\b/i.test(words)) return false;
  if (recipientOrContentWords.test(words)) return true;
  if (senderOrRelayWords.test(words)) return false;
  return !(command === 'RCPT TO' && status.startsWith('7.') && !/recipient/i.test(words));
}

/** The server takes no more recipients in this transaction. RFC 5321 notes that some say 552 for 452. */
export function isEnvelopeFull({ responseCode, response = '' }: SmtpError): boolean {
  return responseCode === 452 || (responseCode === 552 && /too many/i.test(response));
}
