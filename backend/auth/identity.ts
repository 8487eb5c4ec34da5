// Who makes this call.
import type { User } from '../step.ts';
import type { Admission, Admitted } from './admission.ts';
import { nobody, type Call } from './filter.ts';
import { Refusal, type RefusalCode } from './refusal.ts';
import type { Router, SignInMethod } from './router.ts';
import type { Sessions } from './sessions.ts';
import type { Throttle } from './throttle.ts';
import { isUserName, longestPassword, type Claimant } from './users.ts';

export interface Credentials {
  name: string;
  password: string;
}

export interface Identified {
  user?: User;
  /** The handle of the session that names `user`. */
  session?: string;
  /** Why a session, token or header names nobody. The call goes on without a user, since public steps need none. */
  refusal?: Refusal;
  /** Why `user` may do nothing but change their password. */
  passwordReason?: RefusalCode;
}

export interface Identity {
  /** Undefined when the call brings no credentials. `step` is the one that the call is for. */
  identify(call: Call, step: string | undefined): Promise<Identified | undefined>;
  /** Tries each filter in turn. However many they are, a wrong password counts as one failure. */
  checkPassword(
    call: Call,
    methods: SignInMethod[],
    credentials: Credentials,
  ): Promise<Admitted & { method: SignInMethod }>;
}

interface Parts {
  router: Router;
  sessions: Sessions;
  throttle: Throttle;
  admission: Admission;
}

/** Allows for the clocks of other instances and of the directory. */
const recentPasswordMs = 30_000;

export function readBasic(header: string | undefined): Credentials | undefined {
  const encoded = /^Basic(?: +(.*))?$/i.exec(header ?? '');
  if (!encoded) return undefined;
  const [name = '', ...password] = Buffer.from(encoded[1] ?? '', 'base64')
    .toString()
    .split(':');
  return { name, password: password.join(':') };
}

/** The first answer. A refusal lets the next one try, and is thrown if none answers. An outage stops them all. */
async function firstAnswer<T>(attempts: (() => Promise<T | undefined>)[]): Promise<T | undefined> {
  let refusal: Refusal | undefined;
  for (const attempt of attempts) {
    try {
      const answer = await attempt();
      if (answer) return answer;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal ??= error;
    }
  }
  if (refusal) throw refusal;
  return undefined;
}

async function atStep(
  step: string | undefined,
  method: SignInMethod,
  admitting: Promise<Admitted>,
): Promise<Identified> {
  try {
    const { user, restriction } = await admitting;
    if (restriction && !(step && restriction.steps.includes(step))) throw restriction.refusal;
    const why = restriction?.isForPassword && { passwordReason: restriction.refusal.code };
    return { user: { ...user, via: method.kind }, ...why };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error };
    throw error;
  }
}

export function createIdentity({ router, sessions, throttle, admission }: Parts): Identity {
  async function verify(
    call: Call,
    methods: SignInMethod[],
    credentials: Credentials,
  ): Promise<{ method: SignInMethod; user: Claimant }> {
    const name = credentials.name.trim();
    // To LDAP, a bind with an empty password is an anonymous bind, and some servers say yes to it.
    if (!name || !credentials.password) throw new Refusal(401, 'emptyCredentials');
    if (!isUserName(name)) throw new Refusal(401, 'invalidUserName');
    if (credentials.password.length > longestPassword) {
      throw new Refusal(401, 'passwordTooLong', { limit: longestPassword });
    }
    const found = await throttle(name, call.client.ip, (mayTry) =>
      firstAnswer(
        methods.map((method) => async () => {
          const user = await method.filter.checkPassword?.(name, credentials.password, mayTry);
          return user && { method, user };
        }),
      ),
    );
    if (!found) throw new Refusal(401, 'wrongCredentials');
    return found;
  }

  async function checkPassword(
    call: Call,
    methods: SignInMethod[],
    credentials: Credentials,
  ): Promise<Admitted & { method: SignInMethod }> {
    const startedAt = Date.now();
    const { method, user } = await verify(call, methods, credentials);
    const { passwordSetAt, ...admitted } = await admission.signIn(user);
    // A password that was replaced during its check must not open a session which is bound to the new one.
    if (passwordSetAt > startedAt - recentPasswordMs) await verify(call, [method], credentials);
    return { ...admitted, method };
  }

  async function fromSession(call: Call, step: string | undefined): Promise<Identified | undefined> {
    const session = await sessions.read(call);
    const method = router.methods.find(({ name }) => name === session?.filter);
    if (!session || !method || !router.admits(method, call)) return undefined;
    const user: Claimant | undefined = session.user ?? (await method.filter.identify?.(call));
    if (!user || user === nobody) return undefined;
    // The proxy's own session may have gone to someone else since.
    if (!session.user && session.login !== (user.missingLogin ?? user.id).toLowerCase()) {
      return atStep(step, method, admission.signIn(user));
    }

    const found = await atStep(step, method, admission.resume(user, session.binding, session.handle));
    // Removes the session's binding, so that it stays ended when the lock is lifted.
    if (found.refusal?.code === 'accountLocked') await sessions.unbind(session);
    return found.user ? { ...found, session: session.handle } : found;
  }

  async function fromFilters(
    call: Call,
    chosen: SignInMethod[],
    step: string | undefined,
  ): Promise<Identified | undefined> {
    const credentials = readBasic(call.c.req.header('Authorization'));
    const passwordMethods = chosen.filter(({ filter }) => filter.checkPassword);
    const found = await firstAnswer(
      chosen.map((method) => async () => {
        if (credentials && method === passwordMethods[0]) return verify(call, passwordMethods, credentials);
        const user = await method.filter.identify?.(call);
        return user && { method, user };
      }),
    );
    if (!found) return undefined;
    if (found.user === nobody) return {};
    const identified = await atStep(step, found.method, admission.signIn(found.user));
    // A program that names a user must not be taken for an anonymous one.
    if (identified.refusal && passwordMethods.includes(found.method)) throw identified.refusal;
    return identified;
  }

  async function identify(call: Call, step: string | undefined): Promise<Identified | undefined> {
    const chosen = router.choose(call);
    if (chosen[0]?.kind === 'unauthenticated') return undefined;
    // A portal's token says who is there now; the cookie may be that of the person before.
    if (call.c.req.header('Authorization')) return (await fromFilters(call, chosen, step)) ?? fromSession(call, step);
    return (await fromSession(call, step)) ?? fromFilters(call, chosen, step);
  }

  return { identify, checkPassword };
}
