import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Output } from '../../engine/query/output/output.js';
import type { Convoy } from '../convoy.js';
import type { Exchange } from '../exchange.js';
import { Repeat, type Answerer } from './repeat.js';
import { RequestPattern } from './request-pattern.js';

/** A request that went to Node's parser. */
interface Parsed {
  request: IncomingMessage;
  response: ServerResponse;
  /** The packet that held it, and nothing else. */
  packet?: Buffer;
  /** What came of trying it as a repeat. */
  tried?: { output: Output | undefined };
}

/**
 * Stands between a socket and Node's HTTP parser, and answers the packets that repeat an earlier
 * request. It does so only while each packet has been exactly one request. After any other, it
 * cannot tell a request from the middle of a body, and leaves the rest to the parser.
 */
export class Connection {
  private isInStep = true;
  private last: Parsed | undefined;
  private repeat: Repeat | undefined;
  /** A repeat that is on its way with its convoy. */
  private waiting: Buffer | undefined;
  private requests = 0;

  constructor(
    private readonly socket: Socket,
    private readonly parse: (packet: Buffer) => void,
    private readonly convoy: Convoy,
    private readonly keepAliveMs: number,
  ) {}

  receive(packet: Buffer): void {
    const { waiting, repeat } = this;
    this.waiting = undefined;
    if (waiting) return this.forward(Buffer.concat([waiting, packet]));
    const query = this.isFree ? repeat?.pattern.queryIn(packet.toString('latin1')) : undefined;
    if (query === undefined) this.forward(packet);
    else void this.answerRepeat(repeat!, query, packet);
  }

  /** The parser has found a request. */
  begin(request: IncomingMessage, response: ServerResponse): void {
    this.last = { request, response };
    this.requests++;
  }

  /** `answer(query)`, for a request that the parser found. Its repeats will be answered likewise. */
  answerAtOnce(exchange: Exchange, query: string, answer: Answerer): Output | undefined {
    const { request, response, service } = exchange;
    const { packet, tried } = this.last?.request === request ? this.last : ({} as Partial<Parsed>);
    if (tried) return tried.output;
    const output = answer(query);
    if (output && packet && request.httpVersion === '1.1' && response.shouldKeepAlive) {
      const raw = packet.toString('latin1');
      const pattern = RequestPattern.of(raw, request, query, service.settings.maxBodySize);
      if (pattern) this.repeat = new Repeat(pattern, answer, exchange, this.keepAliveMs);
    }
    return output;
  }

  /** Whether the next packet begins a request, and all earlier answers have left. */
  private get isFree(): boolean {
    const { isInStep, last, socket } = this;
    return isInStep && !!last?.response.writableFinished && socket.writableLength === 0;
  }

  private async answerRepeat(repeat: Repeat, query: string, packet: Buffer): Promise<void> {
    const arrived = performance.now();
    this.waiting = packet;
    await this.convoy.join(this.socket);
    let tried: Parsed['tried'];
    try {
      // The rest of its convoy is answered before it is sent.
      tried = await Promise.resolve({ output: repeat.answer(query) });
    } catch {
      // The route meets the same error, and reports it.
    }
    if (this.waiting !== packet || !this.socket.writable) return;
    this.waiting = undefined;
    if (!tried?.output || !repeat.send(this.socket, tried.output, arrived))
      this.forward(packet, tried);
  }

  private forward(packet: Buffer, tried?: Parsed['tried']): void {
    const before = this.requests;
    this.parse(packet);
    this.isInStep &&= this.requests === before + 1 && isAllOf(packet, this.last!.request);
    if (this.isInStep) Object.assign(this.last!, { packet, tried });
  }
}

function isAllOf(packet: Buffer, { complete, headers, method }: IncomingMessage): boolean {
  const length = packet.indexOf('\r\n\r\n') + 4 + Number(headers['content-length'] ?? 0);
  const isPlain = !headers['transfer-encoding'] && packet[0] === method?.charCodeAt(0);
  return complete && isPlain && length === packet.length;
}
