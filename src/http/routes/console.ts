import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import { send, sendNothing } from '../response/send.js';

const PAGE = new URL('../../console/index.html', import.meta.url);

/** The page holds no data, so anyone may have it. It asks for the token itself. */
export async function getConsole(exchange: Exchange): Promise<void> {
  const { request, response } = exchange;
  const page = await readFile(PAGE).catch(() => {
    throw new QuadcubeError('not-found', 'The console is not built. Run "npm run build".');
  });
  const tag = `"${createHash('sha256').update(page).digest('base64url')}"`;
  response.setHeader('ETag', tag);
  response.setHeader('Cache-Control', 'no-cache');
  // The rest of the policy is in the page, where this directive would be ignored.
  response.setHeader('Content-Security-Policy', "frame-ancestors 'none'");
  if (request.headers['if-none-match']?.includes(tag)) sendNothing(exchange, 304);
  else send(exchange, 200, 'text/html', page);
}
