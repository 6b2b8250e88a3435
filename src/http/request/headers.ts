import type { IncomingMessage } from 'node:http';
import { HttpError } from '../problem.js';

/**
 * The headers that are parsed, and so must be short. Node's limit on a request's head is raised for
 * long queries only.
 */
const PARSED = ['accept', 'accept-encoding', 'content-type', 'if-match', 'if-none-match', 'prefer'];
const LONGEST_PARSED = 16_384;

/** Refuses headers that are costly to parse, or would give a request another meaning than its route does. */
export function checkHeaders({ headers, method }: IncomingMessage): void {
  for (const name of PARSED) {
    if ((headers[name]?.length ?? 0) > LONGEST_PARSED)
      throw new HttpError(431, `The header ${name} exceeds ${LONGEST_PARSED} bytes.`);
  }
  if (method === 'GET' || method === 'HEAD') return;
  // RFC 9110, 14.5: a part would be taken for the whole.
  if (headers['content-range'] !== undefined)
    throw new HttpError(400, 'Content-Range is not supported. Send the whole body in one request.');
  if ((headers['x-http-method-override'] ?? method) !== method)
    throw new HttpError(400, 'X-HTTP-Method-Override is not supported. Use the method itself.');
}
