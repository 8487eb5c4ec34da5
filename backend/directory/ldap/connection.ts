import { connect as openSocket, type Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { Client, ResultCodeError } from 'ldapts';
import { atMost } from '../../at-most.ts';
import { ServiceDownError } from '../../errors.ts';
import { BindRefusedError, DirectoryError, isRefusal, resultCodes } from '../directory.ts';

export interface ServerOptions {
  uri: string | string[];
  dn?: string;
  password?: string;
  startTls?: boolean;
  tls?: ConnectionOptions;
  timeoutSeconds?: number;
}

type Operation<T> = (client: Client) => Promise<T>;

/** A refusal comes out as `DirectoryError`, and an outage as `ServiceDownError`. */
export interface Connections {
  /** How long one operation may take. */
  readonly timeoutMs: number;
  /** On the shared connection. Tried again on a new one when that is lost. */
  read<T>(operation: Operation<T>): Promise<T>;
  /** On the shared connection. Never sent twice, since the first may have been applied, unless a replica has refused it. */
  write<T>(operation: Operation<T>): Promise<T>;
  /** On a connection of its own, bound as the service account. */
  dedicated<T>(operation: Operation<T>): Promise<T>;
  /** On a connection of its own that is not bound, on each server in turn until one answers. */
  unbound<T>(operation: Operation<T>): Promise<T>;
  close(): Promise<void>;
}

interface Connection {
  uri: string;
  client: Client;
  usedAt: number;
  isBound(): boolean;
  hangUp(): Promise<void>;
}

/** Firewalls silently drop idle connections, and the next write would be lost. So an idle one is replaced. */
const idleMs = 60_000;
/** How long a server that failed goes to the back of the list. */
const penaltyMs = 30_000;
const shortestGreetingMs = 4000;

export function createConnections(options: ServerOptions): Connections {
  const uris = [options.uri].flat();
  const timeout = (options.timeoutSeconds ?? 10) * 1000;
  // A healthy server answers a bind at once. With two silent ones, the 503 still comes before the browser gives up.
  const greetingMs = Math.min(timeout, Math.max(shortestGreetingMs, timeout / 3));
  const failedAt = new Map<string, number>();
  const retired = new Set<Connection>();
  let shared: Connection | undefined;
  let opening: Promise<Connection> | undefined;
  let closed = false;

  function createConnection(uri: string): Connection {
    // After StartTLS, ldapts no longer notices that the server has closed the connection, so its socket is watched.
    let socket: Socket | undefined;
    const client = new Client({
      url: uri,
      timeout,
      connectTimeout: greetingMs,
      // With `tlsOptions`, ldapts speaks TLS from the first byte, even to an ldap:// URI.
      tlsOptions: uri.startsWith('ldaps:') ? options.tls : {},
      createConnection: ((port: number, host: string) => (socket = openSocket(port, host))) as typeof openSocket,
    });
    return {
      uri,
      client,
      usedAt: Date.now(),
      isBound: () => client.isBound && !socket?.destroyed,
      async hangUp() {
        if (!socket?.destroyed) await client.unbind().catch(() => {});
      },
    };
  }

  /** Runs `greet` on a new connection to each server in turn, and answers the first for which it ends well. */
  async function connect<T>(greet: Operation<T>): Promise<[Connection, T]> {
    const penalty = (uri: string) => Number(Date.now() - (failedAt.get(uri) ?? 0) < penaltyMs);
    const failures: Error[] = [];
    for (const uri of closed ? [] : uris.toSorted((a, b) => penalty(a) - penalty(b))) {
      const connection = createConnection(uri);
      try {
        if (options.startTls && !uri.startsWith('ldaps:')) await startTls(connection);
        return [connection, await greet(connection.client)];
      } catch (cause) {
        await connection.hangUp();
        failedAt.set(uri, Date.now());
        failures.push(new Error(`${uri}: ${cause instanceof Error ? cause.message : cause}`, { cause }));
      }
    }
    const summary = failures.map(({ message }) => message).join('; ') || 'The directory is closed.';
    throw new ServiceDownError('directory', new AggregateError(failures, summary));
  }

  /** ldapts sets no time-out on the handshake, and does not say which host the certificate must be for. */
  async function startTls({ client, uri }: Connection): Promise<void> {
    const host = new URL(uri).hostname.replace(/^\[|\]$/g, '');
    await within(greetingMs, 'StartTLS', client.startTLS({ host, ...options.tls }));
  }

  async function connectAsService(): Promise<Connection> {
    const [connection] = await connect((client) =>
      within(greetingMs, 'The bind', client.bind(options.dn ?? '', options.password ?? '')).catch((cause: unknown) => {
        if (!isAnswer(cause)) throw cause;
        throw new BindRefusedError(`the server refuses ldap.dn and ldap.password (result code ${cause.code})`, {
          cause,
        });
      }),
    );
    return connection;
  }

  function dropShared(connection: Connection): void {
    if (shared === connection) shared = undefined;
    void connection.hangUp();
  }

  /** What is running on it has time to end. */
  function retireShared(connection: Connection): void {
    if (shared !== connection) return;
    shared = undefined;
    retired.add(connection);
    setTimeout(() => retired.delete(connection) && void connection.hangUp(), timeout).unref();
  }

  async function run<T>(connection: Connection, operation: Operation<T>): Promise<T> {
    try {
      // Left to itself, ldapts would connect again here, and go on as anonymous.
      if (!connection.isBound()) throw new Error('The connection was closed.');
      connection.usedAt = Date.now();
      return await operation(connection.client);
    } catch (cause) {
      if (isAnswer(cause)) throw new DirectoryError(cause.code, reasonOf(cause), { cause });
      failedAt.set(connection.uri, Date.now());
      dropShared(connection);
      throw new ServiceDownError('directory', cause);
    }
  }

  async function sharedConnection(): Promise<Connection> {
    if (shared && (!shared.isBound() || Date.now() - shared.usedAt > idleMs + timeout)) dropShared(shared);
    if (shared) return shared;
    opening ??= connectAsService()
      .then((connection) => (shared = connection))
      .finally(() => (opening = undefined));
    return opening;
  }

  return {
    timeoutMs: timeout,

    async write(operation) {
      const replicas = new Set<string>();
      for (;;) {
        const connection = await sharedConnection();
        try {
          return await run(connection, operation);
        } catch (error) {
          const isNewReplica = isRefusal(error, resultCodes.referral) && !replicas.has(connection.uri);
          if (!isNewReplica || replicas.add(connection.uri).size === uris.length) throw error;
          // Reads move too, or they would miss what has just been written.
          failedAt.set(connection.uri, Date.now());
          retireShared(connection);
        }
      }
    },

    async read(operation) {
      return run(await sharedConnection(), operation).catch(async (error: unknown) => {
        if (!(error instanceof ServiceDownError)) throw error;
        // Waiting twice for the only server would double the time to the 503.
        if (uris.length === 1 && /timed out/.test(String(error.cause))) throw error;
        return run(await sharedConnection(), operation);
      });
    },

    async dedicated(operation) {
      const connection = await connectAsService();
      return run(connection, operation).finally(connection.hangUp);
    },

    async unbound(operation) {
      const [connection, result] = await connect(operation);
      await connection.hangUp();
      return result;
    },

    async close() {
      closed = true;
      await opening?.catch(() => {});
      await Promise.all([shared, ...retired].map((connection) => connection?.hangUp()));
    },
  };
}

function within<T>(ms: number, what: string, work: Promise<T>): Promise<T> {
  return atMost(ms, work, () => Promise.reject(new Error(`${what} timed out`)));
}

/** The server has refused the operation, which is not an outage. */
function isAnswer(error: unknown): error is ResultCodeError {
  const outages: number[] = [resultCodes.timeLimitExceeded, resultCodes.busy, resultCodes.unavailable];
  return error instanceof ResultCodeError && !outages.includes(error.code);
}

/** The server's message, without the code that ldapts appends. */
export const serverWords = ({ message }: Error): string => message.replace(/ ?Code: 0x\w+$/, '');

function reasonOf(error: ResultCodeError): string {
  return serverWords(error) || `${error.name}, result code ${error.code}`;
}
