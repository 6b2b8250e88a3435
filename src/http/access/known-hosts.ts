import { isIP } from 'node:net';
import type { Request } from 'express';
import { QuadcubeError } from '../../runtime/errors.js';
import type { AppSettings } from '../options.js';

/**
 * The names that `Host` may hold, against DNS rebinding: a page can point its own name at 127.0.0.1,
 * and is then of one origin with the server.
 */
export class KnownHosts {
  private readonly names: Set<string>;
  private readonly areListed: boolean;

  constructor({ allowHost, publicUrl }: AppSettings) {
    this.areListed = allowHost.length > 0;
    this.names = new Set(['localhost', '127.0.0.1', ...allowHost]);
    if (publicUrl) this.names.add(new URL(publicUrl).hostname);
  }

  check(request: Request, isOnLoopback: boolean): void {
    const name = (request.headers.host ?? 'localhost').replace(/:\d*$/, '').toLowerCase();
    if (this.names.has(name) || this.names.has('*') || name.endsWith('.localhost')) return;
    if (isIP(name.replace(/^\[(.*)\]$/, '$1'))) return;
    if (!this.areListed && !isOnLoopback) return;
    const message = `The host ${JSON.stringify(name)} is unknown. The allow-host setting adds it.`;
    throw new QuadcubeError('forbidden', message);
  }
}
