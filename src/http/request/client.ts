/** Where a request comes from, and where its client believes the server to be. */
import type { Request } from 'express';
import type { AppSettings } from '../options.js';

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;
const PATH = /^(\/([\w.~!$&'()*+;=:@-]|%[\da-f]{2})+)*$/i;
const OLDER_HEADERS = {
  proto: 'x-forwarded-proto',
  host: 'x-forwarded-host',
  prefix: 'x-forwarded-prefix',
};

export function isLoopback(address = ''): boolean {
  return address.startsWith('127.') || address === '::1' || address.startsWith('::ffff:127.');
}

/** A proxy on this machine connects over loopback, on behalf of anyone. */
export function isProxied({ headers }: Request): boolean {
  return (
    (headers.forwarded ??
      headers['x-forwarded-for'] ??
      headers['x-forwarded-host'] ??
      headers['x-forwarded-proto'] ??
      headers['x-real-ip'] ??
      headers.via) !== undefined
  );
}

/**
 * The URL of the server's root, without a final slash. A proxy's headers need no trust here: they
 * shape only the answer to the request that brought them.
 */
export function rootUrl(request: Request, { publicUrl }: AppSettings): string {
  if (publicUrl) return publicUrl;
  const scheme = forwarded(request, 'proto') ?? ('encrypted' in request.socket ? 'https' : 'http');
  const host = forwarded(request, 'host') ?? request.headers.host ?? '';
  const prefix = (forwarded(request, 'prefix') ?? '').replace(/\/$/, '') + request.baseUrl;
  const origin = `${scheme === 'https' ? scheme : 'http'}://${HOST.test(host) ? host : 'localhost'}`;
  return PATH.test(prefix) ? origin + prefix : origin;
}

/**
 * The origin of the page behind a request, unless it is ours. The text `null` stands for an origin
 * that the browser withholds.
 */
export function foreignOrigin(request: Request, settings: AppSettings): string | undefined {
  const { origin, host, 'sec-fetch-site': site, 'sec-fetch-mode': mode } = request.headers;
  if (site === 'same-origin') return undefined;
  // An image or a script is fetched without `Origin`.
  if (origin === undefined) return mode === 'no-cors' && site !== 'none' ? 'null' : undefined;
  const isOurs =
    origin.replace(/^https?:\/\//, '') === host ||
    `${rootUrl(request, settings)}/`.startsWith(`${origin}/`);
  return isOurs ? undefined : origin;
}

/** What the proxy nearest to the client says, by RFC 7239 or by the older headers. */
function forwarded({ headers }: Request, field: keyof typeof OLDER_HEADERS): string | undefined {
  const standard =
    headers.forwarded &&
    new RegExp(`(?:^|;) *${field}="?([^;"]+)`, 'i').exec(first(headers.forwarded));
  if (standard) return standard[1];
  const older = headers[OLDER_HEADERS[field]];
  return typeof older === 'string' ? first(older) : undefined;
}

function first(list: string): string {
  return list.split(',')[0].trim();
}
