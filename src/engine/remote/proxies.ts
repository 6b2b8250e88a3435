/** `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`. No standard defines them, so this follows curl and Go. */
import { BlockList, isIP } from 'node:net';
import { QuadcubeError } from '../../runtime/errors.js';

export interface Proxies {
  http?: string;
  https?: string;
  /** The entries of `NO_PROXY`. */
  exceptions: string[];
}

export function proxiesOf(environment: Record<string, string | undefined>): Proxies {
  const read = (name: string) => environment[name] || environment[name.toUpperCase()] || undefined;
  return {
    http: read('http_proxy'),
    https: read('https_proxy'),
    exceptions: (read('no_proxy') ?? '').toLowerCase().match(/[^\s,]+/g) ?? [],
  };
}

export const isLoopback = ({ hostname }: URL): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** Loopback is never reached through a proxy, where it would mean the proxy's own machine. */
export function proxyFor(url: URL, proxies: Proxies | undefined): URL | undefined {
  const scheme = url.protocol === 'https:' ? 'https' : 'http';
  const proxy = proxies?.[scheme];
  if (!proxy || isLoopback(url) || proxies.exceptions.some((entry) => matches(url, entry)))
    return undefined;
  const address = proxy.includes('://') ? proxy : `http://${proxy}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  // The value is not shown, since it may hold a password.
  const problem = `${scheme.toUpperCase()}_PROXY is not the http or https URL of a proxy.`;
  throw new QuadcubeError('invalid', problem);
}

/** An entry is `*`, a domain with those below it, an address or a range of them, and may have a port. */
function matches({ hostname, port, protocol }: URL, entry: string): boolean {
  if (entry === '*') return true;
  const [, name, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [entry, entry];
  if (onlyPort && onlyPort !== (port || (protocol === 'https:' ? '443' : '80'))) return false;
  const [host, wanted] = [hostname, name].map((text) => text.replace(/^\*?\.|[[\]]|\.$/g, ''));
  return isIP(host) ? isInRange(host, wanted) : `.${host}`.endsWith(`.${wanted}`);
}

function isInRange(address: string, range: string): boolean {
  const [family, width] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [first, bits = `${width}`] = range.split('/');
  if (isIP(first) !== isIP(address) || !/^\d+$/.test(bits) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(first, Number(bits), family);
  return list.check(address, family);
}
