/** What SERVICE and LOAD prove their identity with. No error here or elsewhere may show a secret. */
import { QuadcubeError } from '../../runtime/errors.js';
import { isLoopback } from './proxies.js';

/** A Bearer token, a name and password for Basic authentication, or headers such as `X-Api-Key`. */
export type Credentials =
  { token: string } | { user: string; password: string } | { headers: Record<string, string> };

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\x21-\x7e]([\x20-\x7e]*[\x21-\x7e])?$/;
/**
 * The fewest characters of a secret that is hidden in messages. A shorter one is too likely to be a
 * part of other words.
 */
const SHORTEST_HIDDEN = 4;

export function headersByOrigin(
  credentials: Record<string, Credentials>,
): Map<string, Record<string, string>> {
  const byOrigin = new Map<string, Record<string, string>>();
  for (const [host, given] of Object.entries(credentials)) {
    const origin = originOf(host);
    if (byOrigin.has(origin)) refuse(`names ${origin} twice`);
    const headers = Object.entries(headersOf({ ...given }) ?? {});
    if (headers.length === 0)
      refuse(`for ${host} must hold a token, or a user and a password, or headers`);
    const isValid = ([name, value]: [string, unknown]) =>
      HEADER_NAME.test(name) && typeof value === 'string' && HEADER_VALUE.test(value);
    if (!headers.every(isValid)) refuse(`for ${host} holds what an HTTP header cannot`);
    byOrigin.set(origin, Object.fromEntries(headers));
  }
  return byOrigin;
}

/** A bare host means HTTPS, or else any query could have the secret sent in the clear. */
function originOf(host: string): string {
  const hasScheme = /^https?:\/\//i.test(host);
  const address = hasScheme ? host : `https://${host}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || url.href !== `${url.origin}/`)
    refuse('takes hosts such as data.example.org or http://10.0.0.5:3030, without a path or user');
  return !hasScheme && isLoopback(url) ? new URL(`http://${host}`).origin : url.origin;
}

function headersOf(given: Record<string, unknown>): object | undefined {
  const { token, user, password, headers } = given;
  const keys = Object.keys(given).sort().join();
  if (keys === 'token' && typeof token === 'string') return { authorization: `Bearer ${token}` };
  if (keys === 'password,user' && typeof user === 'string' && typeof password === 'string')
    return { authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}` };
  const isMapping = typeof headers === 'object' && headers !== null && !Array.isArray(headers);
  return keys === 'headers' && isMapping ? headers : undefined;
}

function refuse(problem: string): never {
  throw new QuadcubeError('invalid', `remoteCredentials ${problem}.`);
}

/** For text that quotes another server, which may repeat what it was sent. */
export function withoutSecrets(
  text: string,
  byOrigin: Map<string, Record<string, string>> | undefined,
): string {
  const secrets = [...(byOrigin?.values() ?? [])]
    .flatMap((headers) => Object.values(headers))
    .flatMap((value) => {
      const [, scheme, secret] = /^(?:(Basic|Bearer) )?(.*)$/.exec(value)!;
      if (scheme !== 'Basic') return [secret];
      return [secret, Buffer.from(secret, 'base64').toString().replace(/^.*?:/s, '')];
    })
    .flatMap((secret) => [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)])
    .filter(({ length }) => length >= SHORTEST_HIDDEN);
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, '…'), text)
    .replace(/(:\/\/)[^\s/?#<>]*@/g, '$1…@');
}
