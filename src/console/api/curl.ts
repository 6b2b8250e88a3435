import { token } from './request.js';

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** A shell command that posts `body` as JSON. It names the token, and never holds it. */
export function curlCommand(url: string, body: unknown): string {
  return [
    `curl ${quoted(url)}`,
    ...(token.get() ? ['-H "Authorization: Bearer $QUADCUBE_TOKEN"'] : []),
    `-H 'Content-Type: application/json'`,
    `-d ${quoted(JSON.stringify(body))}`,
  ].join(' \\\n  ');
}
