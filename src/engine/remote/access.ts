/** Which servers may be reached, as whom, and by which way. It is plain data, which threads are sent. */
import { QuadcubeError } from '../../runtime/errors.js';
import { headersByOrigin, type Credentials } from './credentials.js';
import { proxiesOf, type Proxies } from './proxies.js';

export interface RemoteAccess {
  /** As `host` or `host:port`. */
  hosts: string[];
  /** The headers that hold credentials, by the origin that gets them. */
  headers?: Map<string, Record<string, string>>;
  proxies?: Proxies;
}

const DEFAULT_PORTS: Record<string, string | undefined> = { 'http:': '80', 'https:': '443' };

export function remoteAccessOf(
  hosts: string[] = [],
  credentials: Record<string, Credentials> = {},
): RemoteAccess {
  hosts.forEach(parseHost);
  const headers = headersByOrigin(credentials);
  for (const url of Array.from(headers.keys(), (origin) => new URL(origin))) {
    if (isListed(url, hosts)) continue;
    const problem = `remoteCredentials names ${url.host}, which --allow-remote does not allow.`;
    throw new QuadcubeError('invalid', problem);
  }
  // Every query carries this to its worker, so what cannot be used is left out.
  return hosts.length === 0 ? { hosts } : { hosts, headers, proxies: proxiesOf(process.env) };
}

/** An entry of the list, with its host spelled as `URL` spells it. Without a port it allows any. */
function parseHost(entry: string): { hostname: string; port?: number } {
  const [, host, port] = /^(\[[^\]]+\]|[^:/\\?#@*\s]+)(?::(\d{1,5}))?$/.exec(entry) ?? [];
  if (!host || !URL.canParse(`http://${entry}`)) {
    const problem = `--allow-remote takes a host or host:port, not ${JSON.stringify(entry)}.`;
    throw new QuadcubeError('invalid', problem);
  }
  return { hostname: new URL(`http://${host}`).hostname, port: port ? Number(port) : undefined };
}

function isListed(url: URL, hosts: string[]): boolean {
  const own = Number(url.port || DEFAULT_PORTS[url.protocol]);
  return hosts
    .map(parseHost)
    .some(({ hostname, port = own }) => hostname === url.hostname && port === own);
}

/** Throws unless `address` is an HTTP URL of one of the hosts. */
export function allowedUrl(address: string, hosts: string[]): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !DEFAULT_PORTS[url.protocol]) {
    const problem = `<${address}> is not an http or https URL, and --allow-remote admits no other.`;
    throw new QuadcubeError('forbidden', problem);
  }
  if (!isListed(url, hosts)) {
    const problem = `The host ${url.host} may not be reached. --allow-remote ${url.host} allows it.`;
    throw new QuadcubeError('forbidden', problem);
  }
  if (!url.username && !url.password) return url;
  const problem = `The URL for ${url.host} may not hold a user name. remoteCredentials takes one.`;
  throw new QuadcubeError('invalid', problem);
}
