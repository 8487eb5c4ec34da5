// The contract between the router and a filter.
import type { Context } from 'hono';
import type { Client } from './client.ts';
import type { Claimant } from './users.ts';

export interface Call {
  c: Context;
  client: Client;
}

/** From `identify`: the call proves that nobody is signed in, whatever cookie comes with it. */
export const nobody: Claimant = Object.freeze({ id: '' });

/** What a filter must remember while the person is at the sign-in server. */
export type Memo = Record<string, string>;

export interface FlowResult {
  user: Claimant;
  /** The name by which the server will ask us to end this session. */
  serverSession?: string;
  /** Given back to `logoutUrl`. */
  logoutHint?: string;
}

/** Sign-in by a redirect to another server, which sends the person back to `returnUrl` with `state` in the query. */
export interface RedirectFlow {
  leave(returnUrl: string, state: string): Promise<{ url: string; memo?: Memo }>;
  comeBack(returnUrl: string, state: string, query: URLSearchParams, memo: Memo): Promise<FlowResult>;
  /** The `serverSession` that this POST from the server asks to end. */
  readLogoutRequest?(form: URLSearchParams): Promise<string | undefined>;
}

/** For a filter that takes several names for one account: false once its login has had too many wrong passwords. */
export type MayTry = (login: string) => Promise<boolean>;

/**
 * A filter has only the methods that its kind supports. Each answers undefined when the call has no credentials for it,
 * throws `Refusal` when they are wrong, and `ServiceDownError` when it cannot tell.
 */
export interface Filter {
  /** For the sign-in form and HTTP Basic. The name is well formed, and the password is not empty. */
  checkPassword?(name: string, password: string, mayTry: MayTry): Promise<Claimant | undefined>;
  /** Whether it may have a password for this login of the site. Then no later filter of a cascade speaks for the login. */
  mayHold?(login: string): Promise<boolean>;
  /** For credentials that come with every call, such as a token or a proxy's headers. */
  identify?(call: Call): Promise<Claimant | undefined>;
  redirectFlow?: RedirectFlow;
  /** Set when a proxy signs people in at our `/login/<name>`, and keeps their session in these cookies. */
  proxy?: { userHeader: string; cookies: RegExp };
  /** Where the person can also sign out of the server. */
  logoutUrl?(homeUrl: string, hint: string | undefined): Promise<string | undefined>;
  close?(): Promise<void>;
}
