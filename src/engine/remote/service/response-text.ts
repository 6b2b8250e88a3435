import { TextDecoder } from 'node:util';
import { encodingOf } from '../../../formats/read/text/encoding.js';
import { QuadcubeError } from '../../../runtime/errors.js';

const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;
/** A byte-order mark, JSON, or an XML declaration. */
const SAYS_UTF8 = /^(\xef\xbb\xbf|\s*\{|\s*<\?xml\s[^>]*?encoding\s*=\s*["']utf-?8["'])/i;
const UTF8 = 'UTF-8';

/**
 * The encodings that the header and the document name. They may disagree, as servers add a default
 * charset and proxies convert. The one that wrong bytes hardly ever pass for comes first.
 */
function encodingsOf(bytes: Buffer, contentType: string): string[] {
  const start = bytes.toString('latin1', 0, 300);
  const own = SAYS_UTF8.test(start) ? UTF8 : encodingOf(start);
  const charset = CHARSET.exec(contentType)?.[1];
  const named = own?.startsWith('UTF-') ? [own, charset] : [charset, own];
  const encodings = named.filter((name) => name !== undefined);
  return encodings.length > 0 ? encodings : [UTF8];
}

/** The text of a result in JSON or XML. No character is ever replaced. */
export function responseText(bytes: Buffer, { headers }: Response): string {
  const encodings = encodingsOf(bytes, headers.get('content-type') ?? '');
  for (const encoding of encodings) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // It is unknown, or the bytes are not valid in it.
    }
  }
  const names = [...new Set(encodings.map((name) => name.toUpperCase()))].join(' or ');
  throw new QuadcubeError('remote', `Its response cannot be read as ${names}.`);
}
