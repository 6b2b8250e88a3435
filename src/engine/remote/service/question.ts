import type { ReadLimits } from '../../../formats/read/limits.js';
import type { Term } from '../../../rdf/term.js';
import type { ErrorCode } from '../../../runtime/errors.js';
import type { RemoteAccess } from '../access.js';

/** One request of a SERVICE operator. */
export interface RemoteQuery {
  endpoint: string;
  /** A SELECT query. */
  query: string;
  /** The same for all requests of one query or update, which share the documents that they read. */
  asker: string;
  remote: RemoteAccess;
  limits: Partial<ReadLimits>;
  /** By `Date.now()`. */
  timesOutAt?: number;
}

export type Solutions = Record<string, Term>[];

/** The solutions are serialised, so that the main thread hands them on without looking at them. */
export type RemoteReply =
  { result: Uint8Array<ArrayBuffer> } | { failure: { code: ErrorCode; message: string } };
