/**
 * A client that makes lookups sends the same request again and again, with another query. Node's
 * HTTP server and express take longer over it than the engine does. So once a request has passed
 * through them and been answered at once, those that repeat it on its connection go around them.
 */
import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import type { Output } from '../../engine/query/output/output.js';
import type { Convoy } from '../convoy.js';
import type { Exchange } from '../exchange.js';
import { Connection } from './connection.js';
import type { Answerer } from './repeat.js';

export class Repeats {
  private readonly connections = new WeakMap<Socket, Connection>();

  constructor(private readonly convoy: Convoy) {}

  /** Only for a server of our own: another's middleware must see every request. */
  watch(server: Server): void {
    server.on('connection', (socket: Socket) => {
      // Node's server takes any stream, and reads it through this listener once there is another.
      const [parse, ...others] = socket.listeners('data') as ((packet: Buffer) => void)[];
      if (!parse || others.length > 0) return;
      const connection = new Connection(socket, parse, this.convoy, server.keepAliveTimeout);
      this.connections.set(socket, connection);
      socket.off('data', parse).on('data', (packet) => connection.receive(packet));
    });
    server.prependListener('request', (request, response) =>
      this.connections.get(request.socket)?.begin(request, response),
    );
  }

  /** `answer` must rest on nothing of the exchange that could differ in a request with the same bytes. */
  answerAtOnce(exchange: Exchange, query: string, answer: Answerer): Output | undefined {
    const connection = this.connections.get(exchange.request.socket);
    return connection ? connection.answerAtOnce(exchange, query, answer) : answer(query);
  }
}
