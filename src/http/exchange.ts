import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import type { BackendDataset } from '../database/backend.js';
import { DEFAULT_DATASET } from '../engine/catalog.js';
import { QuadcubeError } from '../runtime/errors.js';
import type { Client } from './access/clients.js';
import { Parameters } from './request/parameters.js';
import type { Service } from './service.js';

/** One request and its response. */
export class Exchange {
  readonly id = randomUUID();
  readonly arrived = performance.now();
  /** The dataset that the request has been allowed to change, for the log. */
  writesTo: string | undefined;
  /** The one state of a live result that the request reads. */
  pinned: BackendDataset | undefined;
  #client: Client | undefined;
  #parameters: Parameters | undefined;
  /** Made on first use, since making one is slow and a lookup needs none. */
  #controller: AbortController | undefined;

  constructor(
    readonly service: Service,
    readonly request: Request,
    readonly response: Response,
  ) {}

  /** The parameters of the URL. */
  get parameters(): Parameters {
    if (this.#parameters) return this.#parameters;
    const { url } = this.request;
    const start = url.indexOf('?');
    return (this.#parameters = new Parameters().add(start < 0 ? '' : url.slice(start + 1)));
  }

  get client(): Client {
    return (this.#client ??= this.service.clients.identify(this.request));
  }

  /** What the client calls the request, so that it can cancel it before an answer tells its id. */
  get cancelId(): string | undefined {
    return this.request.headers['quadcube-cancel-id'] as string | undefined;
  }

  /** The name in the path, or else that of the default dataset. */
  get datasetName(): string {
    return this.segment('name') ?? DEFAULT_DATASET;
  }

  get dataset(): BackendDataset {
    return this.pinned ?? this.service.database.dataset(this.datasetName);
  }

  /** Aborts when the client leaves before its answer is complete, or on `cancel`. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  /** What stood for `:name` in the route's path. */
  segment(name: string): string {
    return this.request.params[name] as string;
  }

  cancel(message: string): void {
    (this.#controller ??= new AbortController()).abort(new QuadcubeError('cancelled', message));
  }
}
