import type { IncomingMessage } from 'node:http';
import { HttpError } from '../problem.js';

/** Refuses the headers that would give a request another meaning than its route does. */
export function checkHeaders({ headers, method }: IncomingMessage): void {
  if (method === 'GET' || method === 'HEAD') return;
  // RFC 9110, 14.5: a part would be taken for the whole.
  if (headers['content-range'] !== undefined)
    throw new HttpError(400, 'Content-Range is not supported. Send the whole body in one request.');
  if ((headers['x-http-method-override'] ?? method) !== method)
    throw new HttpError(400, 'X-HTTP-Method-Override is not supported. Use the method itself.');
}
