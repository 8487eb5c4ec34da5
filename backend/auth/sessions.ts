import type { User } from '../step.ts';
import type { Cookie } from './cookies.ts';
import type { Call } from './filter.ts';
import { randomToken, type HashedRecords } from './hashed-records.ts';
import type { Binding } from './password-changes.ts';

export interface Session {
  /** The name of the filter that signed the person in. */
  filter: string;
  /** Absent when a proxy holds the real session: this one then only says which filter to ask. */
  user?: User;
  /** In that case: the login that the proxy named at sign-in, in lower case. */
  login?: string;
  /** Ties the session to one entry and password. A local user's session without it has ended. */
  binding?: Binding;
  logoutHint?: string;
}

export interface OpenSession extends Session {
  /** Identifies the session. Unlike the cookie's value, it cannot be used to sign in. */
  handle: string;
}

export interface Sessions {
  read(call: Call): Promise<OpenSession | undefined>;
  /** Ends the session but keeps its record, so that its holder is told why. */
  unbind(session: OpenSession): Promise<void>;
  /** Always under a new id, so that an id known before sign-in is worth nothing after it. */
  start(call: Call, session: Session, serverSession?: string): Promise<void>;
  end(call: Call): Promise<Session | undefined>;
  /** Single logout: the sign-in server names the session as it knows it. */
  endForServer(filter: string, serverSession: string): Promise<void>;
}

export function createSessions(records: HashedRecords, cookie: Cookie, minutes: number): Sessions {
  // Single logout has to store a reference to the session, which must not be the cookie's value.
  const handleOf = (id: string): string => records.hash('handle', id);

  async function forget(call: Call): Promise<Session | undefined> {
    const id = cookie.read(call);
    return id ? records.take(['session', handleOf(id)]) : undefined;
  }

  return {
    async read(call) {
      const id = cookie.read(call);
      if (!id) return undefined;
      const handle = handleOf(id);
      const session = await records.get<Session>(['session', handle]);
      return session && { ...session, handle };
    },
    unbind: ({ handle, binding, ...session }) => records.put(['session', handle], session, minutes),
    async start(call, session, serverSession) {
      await forget(call);
      const id = randomToken();
      await records.put(['session', handleOf(id)], session, minutes);
      if (serverSession) await records.put(['server-session', session.filter, serverSession], handleOf(id), minutes);
      cookie.write(call, id);
    },
    async end(call) {
      cookie.clear(call);
      return forget(call);
    },
    async endForServer(filter, serverSession) {
      const handle = await records.take<string>(['server-session', filter, serverSession]);
      if (handle) await records.take(['session', handle]);
    },
  };
}
