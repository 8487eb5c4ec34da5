/** A lease and a poll together stay under 30 s: a mail that a killed instance held leaves within that time. */
export const defaultTimings = {
  pollMs: 5000,
  leaseMs: 20_000,
  firstOutageMs: 1000,
  longestOutageMs: 15_000,
  firstRetryMs: 5000,
  longestRetryMs: 3_600_000,
  /** About four days. */
  mostAttempts: 106,
  /** Attempts that the server did not answer. Each may have delivered a copy. */
  mostUnanswered: 5,
  /** How long a stop waits for the mails being sent. */
  graceMs: 10_000,
  /** The period of the limits on notices and on mails to unconfirmed addresses. */
  hourMs: 3_600_000,
  /** From the first notice that is held back to its digest, and so the least time between two digests. */
  digestMs: 900_000,
};

export type Timings = typeof defaultTimings;
