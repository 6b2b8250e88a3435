/** A Spark Connect URL: `sc://HOST:PORT/;use_ssl=true;token=SECRET;user_id=NAME`. */
import { QuadcubeError } from '../../runtime/errors.js';

export interface Address {
  /** With the port. It holds no secret, so messages name a cluster by this. */
  host: string;
  isLoopback: boolean;
  tls: boolean;
  token?: string;
  user: string;
  userAgent: string;
  /** The id of a session to join, in the place of a new one. */
  session?: string;
  keepalive?: { timeMs: number; timeoutMs: number; withoutCalls: boolean };
  /** As in Spark's own clients, a parameter of any other name is a header of each call. */
  headers: Record<string, string>;
}

const DEFAULT_PORT = 15002;
const FORM = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/((?:;[\w.-]+=[^;]*)*);?)?$/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LONGEST_USER_AGENT = 2048;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;

export function parseAddress(url: string, environment = process.env): Address {
  const [, name, port = DEFAULT_PORT, rest = ''] = FORM.exec(url) ?? [];
  if (name === undefined || Number(port) > 65_535)
    refuse('must look like sc://HOST:15002, or sc://HOST:15002/;use_ssl=true;token=SECRET');
  const {
    use_ssl: ssl,
    token = environment.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined,
    user_id: user = 'quadcube',
    user_agent: userAgent = environment.SPARK_CONNECT_USER_AGENT || 'quadcube',
    session_id: session,
    grpc_keepalive_enabled: pings = 'true',
    grpc_keepalive_time_ms: pingEvery = '60000',
    grpc_keepalive_timeout_ms: pingTimeout = '20000',
    grpc_keepalive_without_calls: pingsWhenIdle = 'true',
    ...headers
  } = Object.fromEntries(rest.split(';').slice(1).map(parameterOf)) as Partial<
    Record<string, string>
  >;
  if (session !== undefined && !UUID.test(session)) refuse('must have a UUID as its session_id');
  if (encodeURIComponent(userAgent).length > LONGEST_USER_AGENT)
    refuse(`may have a user_agent of at most ${LONGEST_USER_AGENT} characters`);
  if (Object.keys(headers).some((header) => header.endsWith('-bin')))
    refuse('may have no binary header, whose name ends in -bin');
  if (/[^ -~]/.test([token, ...Object.values(headers)].join('')))
    refuse('may have only printable ASCII in its token and headers');
  const isLoopback = LOOPBACK.test(name);
  // Unless told so, we send no token over a network in the clear.
  const tls = ssl === undefined ? token !== undefined && !isLoopback : flagOf('use_ssl', ssl);
  const keepalive = {
    timeMs: millisecondsOf('grpc_keepalive_time_ms', pingEvery),
    timeoutMs: millisecondsOf('grpc_keepalive_timeout_ms', pingTimeout),
    withoutCalls: flagOf('grpc_keepalive_without_calls', pingsWhenIdle),
  };
  return {
    ...{ host: `${name}:${port}`, isLoopback, tls, token, user, userAgent, session },
    keepalive: flagOf('grpc_keepalive_enabled', pings) ? keepalive : undefined,
    headers: headers as Record<string, string>,
  };
}

function flagOf(name: string, value: string): boolean {
  if (!/^(true|false)$/i.test(value)) refuse(`must have ${name} true or false`);
  return value.toLowerCase() === 'true';
}

function millisecondsOf(name: string, value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) refuse(`must have a positive whole number as its ${name}`);
  return Number(value);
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
