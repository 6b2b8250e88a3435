/** XML's rules for names and characters, and its escapes. */
import { QuadcubeError } from '../runtime/errors.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** The namespace of `its:dir`, which gives a string's direction. */
export const ITS = 'http://www.w3.org/2005/11/its';

/** What https://www.w3.org/TR/xml/#charsets leaves out, even as a reference. */
// eslint-disable-next-line no-control-regex
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

const NAME_START =
  'A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME = new RegExp(
  `^[${NAME_START}][\\u0300-\\u036F${NAME_START}\\d\\xB7\\u203F\\u2040.-]*$`,
  'u',
);

/** Whether it is a name without a colon: https://www.w3.org/TR/xml-names/#NT-NCName */
export const isXmlName = (text: string): boolean => NAME.test(text);

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

/** Both escape just what canonical XML does. */
export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, referenceTo);
export const escapeAttribute = (text: string): string => text.replace(/[&<"\t\n\r]/g, referenceTo);

function referenceTo(character: string): string {
  return REFERENCES[character];
}

/** Gives `text` back if XML can carry it. `instead` names the formats to suggest if not. */
export function checkedXmlText(text: string, instead: string): string {
  const at = text.search(NOT_IN_XML);
  if (at < 0) return text;
  const code = text.charCodeAt(at).toString(16).toUpperCase().padStart(4, '0');
  const excerpt = JSON.stringify(text.slice(Math.max(0, at - 30), at + 30).toWellFormed());
  throw new QuadcubeError(
    'invalid',
    `XML cannot carry the character U+${code} in ${excerpt}. Ask for ${instead}.`,
  );
}
