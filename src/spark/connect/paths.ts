/** Paths of this machine as Hadoop spells them: a URI with forward slashes and no percent escapes. */
import { resolve, win32 } from 'node:path';

/** A drive and its root, or a server and its share. */
const WINDOWS_PATH = /^([a-z]:[\\/]|\\\\[^\\/]+[\\/][^\\/])/i;

/** One letter before the colon is a drive, not a scheme. */
export const isUri = (name: string): boolean => /^([a-z][a-z\d+.-]+:\/)/i.test(name);

export function uriOfPath(path: string): string {
  const absolute = WINDOWS_PATH.test(path) ? win32.normalize(path) : resolve(path);
  if (!WINDOWS_PATH.test(absolute)) return `file:${absolute}`;
  // Hadoop wants a share's server in the path, after an empty authority.
  return `file:${absolute.startsWith('\\') ? '//' : '/'}${absolute.replaceAll('\\', '/')}`;
}
