/** From an error to a status and an RFC 9457 problem. */
import { STATUS_CODES } from 'node:http';
import { LiveFailure } from '../engine/live/live-failure.js';
import { QuadcubeError, type Ambiguity, type ErrorCode } from '../runtime/errors.js';

const STATUSES: Record<ErrorCode, number> = {
  syntax: 400,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  changed: 412,
  'too-large': 413,
  invalid: 422,
  io: 500,
  unsupported: 501,
  remote: 502,
  limit: 503,
  cancelled: 503,
};

const RETRY_AFTER_SECONDS = '5';

/** A refusal that only HTTP has a word for. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string | string[]> = {},
  ) {
    super(message);
  }
}

export interface Problem {
  title: string;
  status: number;
  detail: string;
  code?: ErrorCode;
  line?: number;
  column?: number;
  ambiguity?: Ambiguity;
}

export function problemOf(error: unknown): Problem {
  if (error instanceof HttpError) return problem(error.status, error.message);
  if (error instanceof LiveFailure)
    return { ...problem(STATUSES[error.code], error.summary), code: error.code };
  if (error instanceof QuadcubeError) {
    const { code, message, place, ambiguity } = error;
    return { ...problem(STATUSES[code], message), code, ...place, ...(ambiguity && { ambiguity }) };
  }
  return problem(500, "The server failed. Its log has the cause, under this request's id.");
}

export function problemHeaders(error: unknown): HttpError['headers'] {
  if (error instanceof HttpError) return error.headers;
  const mayPass = error instanceof QuadcubeError && error.code === 'limit';
  return mayPass ? { 'Retry-After': RETRY_AFTER_SECONDS } : {};
}

function problem(status: number, detail: string): Problem {
  return { title: STATUS_CODES[status]!, status, detail };
}
