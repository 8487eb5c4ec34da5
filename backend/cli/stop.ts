// How a server stops: no new call, the running ones finish, then the services close. All of it within a set time.
import { once } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { atMost } from '../at-most.ts';

export type Listener = (request: IncomingMessage, response: ServerResponse) => unknown;

/** Both count from the signal, and are under the 30 seconds after which most supervisors kill a process. */
const usualGrace = { callsMs: 25_000, allMs: 28_000 };

/** Hands the server's calls to `listener`, and answers the function that stops it. */
export function answerUntilStopped(
  server: Server,
  listener: Listener,
  grace = usualGrace,
): (closeServices: () => Promise<void>) => Promise<void> {
  const sockets = new Set<Socket>();
  // Tracks calls, not connections: a hook goes on after the browser has gone, and its decision must be saved.
  const answering = new Map<ServerResponse, unknown>();

  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  server.on('request', async (request, response) => {
    if (!server.listening) announceEnd(response);
    response.once('finish', () => server.listening || setImmediate(() => server.closeIdleConnections()));
    try {
      const answer = listener(request, response);
      answering.set(response, answer);
      await answer;
    } finally {
      answering.delete(response);
    }
  });

  return async function stop(closeServices) {
    const deadline = performance.now() + grace.allMs;
    const closed = once(server.close(), 'close');
    for (const response of answering.keys()) announceEnd(response);
    // Browsers open connections ahead of need, and Node does not count those as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();

    const answered = closed.then(() => Promise.allSettled(answering.values()));
    await atMost(grace.callsMs, answered, () => {});
    server.closeAllConnections();
    // A silent mail server can hold this for a minute. Unsent mails are still in the store.
    await atMost(deadline - performance.now(), closeServices(), () => {});
  };
}

/** Otherwise a client may send its next call on a connection that is being closed. */
function announceEnd(response: ServerResponse): void {
  if (!response.headersSent) response.setHeader('Connection', 'close');
}
