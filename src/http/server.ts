/** Our own HTTP or HTTPS server around the app: listening, limits on connections, and closing. */
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { IncomingMessage, ServerResponse, createServer, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { isIPv6, type AddressInfo, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Express } from 'express';
import type { Backend } from '../database/backend.js';
import { QuadcubeError, messageOf } from '../runtime/errors.js';
import { appOf } from './app.js';
import type { AppOptions } from './options.js';
import { HttpError, problemOf } from './problem.js';
import { isLoopback } from './request/client.js';
import { Service } from './service.js';
import { readTlsFiles, type TlsOptions } from './tls.js';

export interface RunningServer {
  /** Without a final slash. */
  url: string;
  /** Takes no more requests, gives those that run a moment to finish, and aborts the rest. */
  close(): Promise<void>;
}

/** The most bytes of a request's head. It is large, since some clients send every query by GET. */
const MOST_HEADER_BYTES = 2 ** 20;
/** Longer than proxies keep an idle connection, so that they never send into one that we close. */
const KEEP_ALIVE_MS = 75_000;
const GRACE_MS = 3000;

export async function startServer(
  database: Backend,
  { host, port, ...options }: AppOptions & TlsOptions & { host: string; port: number },
): Promise<RunningServer> {
  const refuse = (error: unknown): never => {
    throw listenFailure(error, host, port);
  };
  const tls = readTlsFiles(options);
  const { address } = await lookup(host).catch(refuse);
  const exposed = !isLoopback(address);
  const allowHost = exposed ? options.allowHost : [host, ...(options.allowHost ?? [])];
  const service = new Service(database, { ...options, allowHost }, { exposed });
  const app = appOf(service);
  const limits = {
    ...messageClasses(app),
    maxHeaderSize: MOST_HEADER_BYTES,
    keepAliveTimeout: KEEP_ALIVE_MS,
    // An upload may take hours, as long as it does not stall.
    requestTimeout: 0,
    headersTimeout: 60_000,
  };
  const server = tls
    ? createTlsServer({ ...limits, cert: tls.cert, key: tls.key }, app)
    : createServer(limits, app);
  // The server's own list lacks the connections whose TLS handshake is not done.
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  server.on('clientError', refuseMalformed);
  await once(server.listen(port, address), 'listening').catch(refuse);

  let closed: Promise<void> | undefined;
  return {
    url: `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => (closed ??= close(server, sockets, service)),
  };
}

/**
 * Express gives each request and response its own prototypes, after which V8 runs all of Node's
 * code on them slowly. Those made by these classes have the right prototypes from birth.
 */
function messageClasses(app: Express) {
  class Request extends IncomingMessage {}
  class Response<Of extends IncomingMessage> extends ServerResponse<Of> {}
  app.request = Object.setPrototypeOf(Request.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(Response.prototype, app.response) as Express['response'];
  return { IncomingMessage: Request, ServerResponse: Response };
}

/** For what is not HTTP enough to reach the app. */
function refuseMalformed(error: NodeJS.ErrnoException, socket: Duplex): void {
  const { _httpMessage: answer } = socket as { _httpMessage?: ServerResponse };
  if (!error.code?.startsWith('HPE_') || !socket.writable || answer?.headersSent) {
    socket.destroy();
    return;
  }
  const tooLong = `The URL and headers exceed ${MOST_HEADER_BYTES} bytes. Send the query by POST.`;
  const problem = problemOf(
    error.code === 'HPE_HEADER_OVERFLOW'
      ? new HttpError(431, tooLong)
      : new HttpError(400, 'The request is not valid HTTP. Is its URL percent-encoded?'),
  );
  const head = [
    `HTTP/1.1 ${problem.status} ${problem.title}`,
    'Content-Type: application/problem+json',
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${JSON.stringify(problem)}\n`, () => socket.destroy());
}

async function close(server: Server, sockets: Set<Socket>, { jobs }: Service): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const abort = setTimeout(() => sockets.forEach((socket) => socket.destroy()), GRACE_MS);
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(abort);
  for (const kept of jobs.all) jobs.remove(kept);
}

function listenFailure(error: unknown, host: string, port: number): QuadcubeError {
  const elsewhere = `${host} is not an address of this machine.`;
  const messages: Partial<Record<string, string>> = {
    EADDRINUSE: `Port ${port} on ${host} is taken: stop what uses it, or choose another with --port.`,
    EACCES: `This user may not listen on port ${port}: choose another with --port.`,
    EADDRNOTAVAIL: elsewhere,
    ENOTFOUND: elsewhere,
  };
  const known = messages[(error as NodeJS.ErrnoException).code ?? ''];
  return new QuadcubeError('io', known ?? `Cannot listen on ${host}:${port}: ${messageOf(error)}.`);
}
