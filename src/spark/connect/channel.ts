/** One gRPC connection to a Connect server. */
import { fileURLToPath } from 'node:url';
import {
  Client,
  connectivityState,
  credentials,
  Metadata,
  type ClientReadableStream,
} from '@grpc/grpc-js';
import { loadSync, type MessageTypeDefinition, type ServiceDefinition } from '@grpc/proto-loader';
import type { Address } from './address.js';
import { closedChannel, isCallFailure } from './failures.js';

export interface ExecuteResponse {
  responseId: string;
  arrowBatch?: { data: Uint8Array };
  resultComplete?: object;
}

const PROTOCOL = loadSync(fileURLToPath(new URL('connect.proto', import.meta.url)), {
  longs: Number,
});
const METHODS = PROTOCOL['spark.connect.SparkConnectService'] as ServiceDefinition;

interface Messages {
  Status: { details?: { typeUrl?: string; value?: Buffer }[] };
  RetryInfo: { retryDelay?: { seconds?: number; nanos?: number } };
}

function decode<Name extends keyof Messages>(name: Name, bytes: Buffer = Buffer.alloc(0)) {
  const type = PROTOCOL[`spark.connect.${name}`] as MessageTypeDefinition<object, Messages[Name]>;
  return type.deserialize(bytes);
}

/** For the calls that start no job. */
const LONGEST_CALL_MS = 30_000;

export class Channel {
  isClosed = false;
  private readonly client: Client;
  private readonly metadata = new Metadata();
  private readonly waiting = new Set<() => void>();
  private isWatched = false;

  constructor({ host, isLoopback, tls, token, headers, keepalive }: Address) {
    this.client = new Client(
      `dns:${host}`,
      tls ? credentials.createSsl() : credentials.createInsecure(),
      {
        'grpc.max_receive_message_length': -1,
        'grpc.enable_http_proxy': isLoopback ? 0 : 1,
        'grpc.service_config_disable_resolution': 1,
        // Otherwise a new channel would inherit the old one's wait before it tries again.
        'grpc.use_local_subchannel_pool': 1,
        // Retrying holds each request in memory, and is done by the session.
        'grpc.enable_retries': 0,
        // Calls fail at once between two attempts to connect, which would grow two minutes apart.
        'grpc.max_reconnect_backoff_ms': 2000,
        // Pings find a connection that has died without a word.
        ...(keepalive && {
          'grpc.keepalive_time_ms': keepalive.timeMs,
          'grpc.keepalive_timeout_ms': keepalive.timeoutMs,
          'grpc.keepalive_permit_without_calls': Number(keepalive.withoutCalls),
        }),
      },
    );
    for (const [name, value] of Object.entries(headers)) this.metadata.set(name, value);
    if (token !== undefined) this.metadata.set('authorization', `Bearer ${token}`);
  }

  call<Response extends object>(
    method: 'Config' | 'Interrupt' | 'ReleaseExecute' | 'ReleaseSession',
    request: object,
  ): Promise<Response> {
    const { path, requestSerialize, responseDeserialize } = METHODS[method];
    if (this.isClosed) return Promise.reject(closedChannel());
    return new Promise((resolve, reject) =>
      this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        this.metadata,
        { deadline: Date.now() + LONGEST_CALL_MS },
        (error, response) => (error ? reject(error) : resolve(response as Response)),
      ),
    );
  }

  stream(
    method: 'ExecutePlan' | 'ReattachExecute',
    request: object,
  ): ClientReadableStream<ExecuteResponse> {
    const { path, requestSerialize, responseDeserialize } = METHODS[method];
    if (this.isClosed) throw closedChannel();
    const deserialize = (bytes: Buffer) => responseDeserialize(bytes) as ExecuteResponse;
    return this.client.makeServerStreamRequest(
      path,
      requestSerialize,
      deserialize,
      request,
      this.metadata,
    );
  }

  /** In ms, if the failure has a `RetryInfo`. */
  pauseAskedFor(error: unknown): number | undefined {
    if (!isCallFailure(error)) return undefined;
    const [status] = error.metadata.get('grpc-status-details-bin') as Buffer[];
    const { details = [] } = decode('Status', status);
    const info = details.find(({ typeUrl }) => typeUrl?.endsWith('/google.rpc.RetryInfo'));
    if (!info) return undefined;
    const { seconds = 0, nanos = 0 } = decode('RetryInfo', info.value).retryDelay ?? {};
    return seconds * 1000 + nanos / 1e6;
  }

  /** Calls back when a connection that is down comes up, or the channel closes. The result cancels that. */
  onceReconnected(callback: () => void): () => void {
    this.waiting.add(callback);
    if (!this.isWatched) this.watch(false);
    return () => this.waiting.delete(callback);
  }

  private watch(wasDown: boolean): void {
    this.isWatched = false;
    if (this.isClosed || this.waiting.size === 0) return;
    const channel = this.client.getChannel();
    const state = channel.getConnectivityState(true);
    if (state !== connectivityState.READY) {
      this.isWatched = true;
      channel.watchConnectivityState(state, Infinity, () => this.watch(true));
    } else if (wasDown) this.wake();
  }

  private wake(): void {
    for (const callback of this.waiting) callback();
  }

  close(): void {
    this.isClosed = true;
    this.wake();
    this.client.close();
  }
}
