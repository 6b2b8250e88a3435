/** A Spark Connect URL: `sc://HOST:PORT/;use_ssl=true;token=SECRET;user_id=NAME`. */
import { QuadcubeError } from '../../runtime/errors.js';

export interface Address {
  /** With the port. It holds no secret, so messages name a cluster by this. */
  host: string;
  isLoopback: boolean;
  tls: boolean;
  token?: string;
  user: string;
  /** As in Spark's own clients, a parameter of any other name is a header of each call. */
  headers: Record<string, string>;
}

const DEFAULT_PORT = 15002;
const FORM = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/((?:;[\w.-]+=[^;]*)*);?)?$/i;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;

export function parseAddress(url: string, environment = process.env): Address {
  const [, name, port = DEFAULT_PORT, rest = ''] = FORM.exec(url) ?? [];
  if (name === undefined || Number(port) > 65_535)
    refuse('must look like sc://HOST:15002, or sc://HOST:15002/;use_ssl=true;token=SECRET');
  const {
    use_ssl: ssl,
    token = environment.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined,
    user_id: user = 'quadcube',
    ...headers
  } = Object.fromEntries(rest.split(';').slice(1).map(parameterOf)) as Partial<
    Record<string, string>
  >;
  if (ssl !== undefined && !/^(true|false)$/i.test(ssl)) refuse('must have use_ssl true or false');
  if (/[^ -~]/.test([token, ...Object.values(headers)].join('')))
    refuse('may have only printable ASCII in its token and headers');
  const isLoopback = LOOPBACK.test(name);
  // Unless told so, we send no token over a network in the clear.
  const tls = ssl ? ssl.toLowerCase() === 'true' : token !== undefined && !isLoopback;
  const host = `${name}:${port}`;
  return { host, isLoopback, tls, token, user, headers: headers as Record<string, string> };
}

function parameterOf(pair: string): [string, string] {
  const equals = pair.indexOf('=');
  try {
    return [pair.slice(0, equals).toLowerCase(), decodeURIComponent(pair.slice(equals + 1))];
  } catch {
    return refuse('has a malformed percent escape');
  }
}

function refuse(problem: string): never {
  throw new QuadcubeError('invalid', `The address of Spark ${problem}.`);
}
