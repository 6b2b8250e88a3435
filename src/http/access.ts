/** Who may do what. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { Request } from 'express';
import { QuadcubeError } from '../runtime/errors.js';
import type { AppSettings } from './options.js';
import { HttpError } from './problem.js';
import { foreignOrigin, isLoopback, isProxied } from './request/client.js';

/** To manage is to see and stop the work of others: it takes a writer, but changes no data. */
export type Right = 'none' | 'read' | 'manage' | 'write';

const BASIC = 'Basic realm="Quadcube"';
const BEARER = 'Bearer realm="Quadcube"';

export class Access {
  private readonly tokenDigest: Buffer | undefined;
  private readonly hosts: Set<string>;

  constructor(
    private readonly settings: AppSettings,
    private readonly exposed: boolean,
  ) {
    const { token, allowHost, publicUrl } = settings;
    this.tokenDigest = token === undefined ? undefined : digest(token);
    this.hosts = new Set(['localhost', '127.0.0.1', ...allowHost]);
    if (publicUrl) this.hosts.add(new URL(publicUrl).hostname);
  }

  /** A page can point its own name at 127.0.0.1, and is then of one origin with the server. */
  checkHost(request: Request): void {
    const name = (request.headers.host ?? 'localhost').replace(/:\d*$/, '').toLowerCase();
    if (this.hosts.has(name) || this.hosts.has('*') || name.endsWith('.localhost')) return;
    if (isIP(name.replace(/^\[(.*)\]$/, '$1'))) return;
    if (this.settings.allowHost.length === 0 && !this.isOnLoopback(request)) return;
    throw forbidden(`The host ${JSON.stringify(name)} is unknown. The allow-host setting adds it.`);
  }

  require(right: Right, request: Request): void {
    if (right === 'none' || (right === 'read' && !this.settings.protectReads)) return;
    if (right === 'write' && this.settings.readOnly)
      throw forbidden('Writes are refused, because of the read-only setting.');
    if (this.trusts(request)) return;
    if (!this.tokenDigest) {
      const who = 'from another machine, through a proxy or from a page that cors does not name';
      throw forbidden(`Without the token setting, this is refused on a public address, ${who}.`);
    }
    const problem = request.headers.authorization ? 'The token is wrong' : 'This needs the token';
    const advice = 'Send it as a Bearer token, or as the Basic password.';
    // Offered Basic, a browser would put its own password dialog over the page whose script asked.
    const challenges = request.headers['x-requested-with'] ? [BEARER] : [BASIC, BEARER];
    throw new HttpError(401, `${problem}. ${advice}`, { 'WWW-Authenticate': challenges });
  }

  trusts(request: Request): boolean {
    const origin = foreignOrigin(request, this.settings);
    if (!this.tokenDigest) {
      const isNamed = origin === undefined || this.settings.cors.includes(origin);
      return isNamed && this.isOnLoopback(request) && !isProxied(request);
    }
    // A browser adds a password that it remembers to any page's form.
    const mayUseBasic = origin === undefined || this.settings.cors.includes(origin);
    const token = tokenOf(request.headers.authorization ?? '', mayUseBasic);
    return token !== undefined && timingSafeEqual(digest(token), this.tokenDigest);
  }

  private isOnLoopback(request: Request): boolean {
    return !this.exposed && isLoopback(request.socket.localAddress);
  }
}

function tokenOf(authorization: string, mayUseBasic: boolean): string | undefined {
  const [, scheme = '', credentials] = /^(\w+) +(.+)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'bearer') return credentials;
  if (scheme.toLowerCase() !== 'basic' || !mayUseBasic) return undefined;
  const pair = Buffer.from(credentials, 'base64').toString();
  return pair.slice(pair.indexOf(':') + 1);
}

/** Digests are of one length, so comparing them does not tell that of the token. */
function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

function forbidden(message: string): QuadcubeError {
  return new QuadcubeError('forbidden', message);
}
