/** Named tokens. The server knows only their hashes. */
import { createHash, randomBytes } from 'node:crypto';
import { QuadcubeError } from '../../runtime/errors.js';
import { Rights } from './rights.js';

export interface NamedToken {
  /** `sha256:` and the SHA-256 of the token, in hexadecimal. */
  hash: string;
  /** Such as `read`, `write:sales` or `admin:team-*`. */
  rights: string[];
}

/** What the log calls the clients that have no named token. */
export const UNNAMED = { anonymous: 'anonymous', local: 'local', token: 'token' };

/** With 256 random bits there is nothing to guess, so a quick hash without salt is enough. */
export function newToken(): string {
  return `qc_${randomBytes(32).toString('base64url')}`;
}

export function hashOf(token: string): string {
  return `sha256:${createHash('sha256').update(token).digest('hex')}`;
}

export function checkTokenName(name: string): void {
  if (Object.hasOwn(UNNAMED, name))
    throw invalid(`"${name}" cannot name a token: the log uses it for clients without a name.`);
  if (/^[A-Za-z0-9][\w.@-]{0,63}$/.test(name)) return;
  const rule = 'up to 64 letters, digits, ".", "_", "@" and "-", starting with a letter or digit';
  throw invalid(`${JSON.stringify(name)} cannot name a token: use ${rule}.`);
}

/** Checks the `tokens` setting. No error quotes a hash, since the token itself may stand there. */
export function tokensByHash(tokens: unknown): Map<string, { name: string; rights: Rights }> {
  if (!isMapping(tokens)) throw invalid('tokens must give each name its hash and rights.');
  const byHash = new Map<string, { name: string; rights: Rights }>();
  for (const [name, entry] of Object.entries(tokens)) {
    checkTokenName(name);
    const place = `tokens.${name}`;
    if (!isMapping(entry) || Object.keys(entry).sort().join() !== 'hash,rights')
      throw invalid(`${place} must have the keys hash and rights, and no others.`);
    const hash = typeof entry.hash === 'string' ? entry.hash.toLowerCase() : '';
    if (!/^sha256:[\da-f]{64}$/.test(hash)) {
      const form = '"sha256:" and 64 hexadecimal digits, as "quadcube token" writes it';
      throw invalid(`${place}.hash must be ${form}.`);
    }
    if (hash === hashOf('')) throw invalid(`${place}.hash is that of an empty token.`);
    const twin = byHash.get(hash);
    if (twin) throw invalid(`${place} has the same hash as tokens.${twin.name}.`);
    byHash.set(hash, { name, rights: Rights.parse(entry.rights, `${place}.rights`) });
  }
  return byHash;
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function invalid(message: string): QuadcubeError {
  return new QuadcubeError('invalid', message);
}
