// Answers what Node refuses before the app sees a call. Left alone, it would give a bare status and log nothing.
import { maxHeaderSize, STATUS_CODES, type Server } from 'node:http';
import type { Logger } from 'pino';

/** Shibboleth sends every group of a person in one header: Node's usual 16 kB holds about 200 of them. */
export const mostHeaderBytes = Math.max(65_536, maxHeaderSize);

/** Closing a socket that has unread bytes resets it, and the client may then lose the answer. */
const lingerMs = 2000;
/** Those that Node gives. Any other error is a 400. */
const statuses: Record<string, number> = {
  HPE_HEADER_OVERFLOW: 431,
  HPE_CHUNK_EXTENSIONS_OVERFLOW: 413,
  ERR_HTTP_REQUEST_TIMEOUT: 408,
};

/** In English, since the header that names the caller's language has not been read. */
const headersTooLarge = `The address and headers of this call are too large: the limit is ${mostHeaderBytes} bytes.`;

export function answerClientErrors(server: Server, log: Logger): void {
  server.on('clientError', ({ code = '' }: NodeJS.ErrnoException, socket) => {
    // Each further chunk of a refused call comes here too.
    if (socket.writableEnded) return;
    if (!socket.writable) return void socket.destroy();
    const status = statuses[code] ?? 400;
    const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n`;
    if (status !== 431) {
      socket.write(`${head}\r\n`);
      return void socket.destroy();
    }
    log.warn(
      { status, limit: mostHeaderBytes },
      'A call is refused: its headers are too large. Node’s --max-http-header-size raises the limit',
    );
    const body = JSON.stringify({ error: headersTooLarge, code: 'tooLarge' });
    socket.end(`${head}Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
    setTimeout(() => socket.destroy(), lingerMs).unref();
  });
}
