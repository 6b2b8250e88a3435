/** Who sent a request. */
import type { Request } from 'express';
import type { Backend, BackendDataset } from '../../database/backend.js';
import type { AppSettings } from '../options.js';
import { foreignOrigin, isLoopback, isProxied } from '../request/client.js';
import { Rights } from './rights.js';
import { hashOf, tokensByHash, UNNAMED } from './tokens.js';

export interface Client {
  /** That of its token, or one of `UNNAMED`. */
  name: string;
  rights: Rights;
}

export const isAnonymous = ({ name }: Client): boolean => name === UNNAMED.anonymous;

export function datasetsSeenBy({ rights }: Client, database: Backend): BackendDataset[] {
  return database.datasets().filter(({ name }) => rights.has('read', name));
}

const ALL_RIGHTS = Rights.parse('admin');

export class Clients {
  /** Whether there is a token that a refused client could be asked for. */
  readonly haveTokens: boolean;
  /** Clients by their token's hash, so the time of a lookup tells nothing of a token. */
  private readonly byHash = new Map<string, Client>();
  private readonly anonymous: Client;
  /**
   * The client for a page that only `*` in `cors` admits. It may be anyone's, so it never writes
   * without a token.
   */
  private readonly strangePage: Client;
  /**
   * The client for programs on this machine, which may do everything. Set only where no setting gives
   * out rights.
   */
  private readonly local: Client | undefined;
  /**
   * The client for an unknown token, where tokens are named. It has no rights, or its holder would
   * silently miss datasets.
   */
  private readonly wrongToken: Client | undefined;

  /** `exposed` says that the server listens on more than loopback. */
  constructor(
    private readonly settings: AppSettings,
    private readonly exposed: boolean,
  ) {
    const { token, tokens, anonymous } = settings;
    const rights = anonymousRights(settings);
    this.haveTokens = token !== undefined || tokens !== undefined;
    this.anonymous = { name: UNNAMED.anonymous, rights };
    this.strangePage = { name: UNNAMED.anonymous, rights: rights.onlyReading() };
    if (!this.haveTokens && !anonymous) this.local = { name: UNNAMED.local, rights: ALL_RIGHTS };
    if (tokens) this.wrongToken = { name: UNNAMED.anonymous, rights: Rights.parse('none') };
    if (token) this.byHash.set(hashOf(token), { name: UNNAMED.token, rights: ALL_RIGHTS });
    for (const [hash, named] of tokensByHash(tokens ?? {}))
      this.byHash.set(hash, { name: named.name, rights: named.rights.plus(rights) });
  }

  identify(request: Request): Client {
    const origin = foreignOrigin(request, this.settings);
    const isStrange = origin !== undefined && !this.settings.cors.includes(origin);
    const anonymous = isStrange ? this.strangePage : this.anonymous;
    if (this.local) {
      const isLocal = !isStrange && this.isOnLoopback(request) && !isProxied(request);
      return isLocal ? this.local : anonymous;
    }
    // A browser adds a password that it remembers to any page's form.
    const token = tokenOf(request.headers.authorization ?? '', { mayUseBasic: !isStrange });
    if (token === undefined) return anonymous;
    return this.byHash.get(hashOf(token)) ?? this.wrongToken ?? anonymous;
  }

  isOnLoopback(request: Request): boolean {
    return !this.exposed && isLoopback(request.socket.localAddress);
  }
}

export function anonymousRights({ anonymous, tokens, protectReads }: Partial<AppSettings>): Rights {
  return Rights.parse(anonymous ?? (tokens || protectReads ? 'none' : 'read'));
}

function tokenOf(authorization: string, { mayUseBasic }: { mayUseBasic: boolean }) {
  const [, scheme = '', credentials] = /^(\w+) +(.+)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'bearer') return credentials;
  if (scheme.toLowerCase() !== 'basic' || !mayUseBasic) return undefined;
  const pair = Buffer.from(credentials, 'base64').toString();
  return pair.slice(pair.indexOf(':') + 1);
}
