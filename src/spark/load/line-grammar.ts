/**
 * N-Quads as Java's regular expressions: https://www.w3.org/TR/n-quads/#sec-grammar
 *
 * Each repetition of a group is possessive, since Java would otherwise recurse for it, and a long
 * literal would overflow the stack. A line's pattern captures subject, predicate, object and graph.
 */
const { raw } = String;

const LETTER = raw`A-Za-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`;
const IN_LABEL = raw`[${LETTER}_0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}-]`;
const BLANK_NODE = raw`_:[${LETTER}_0-9](?:\.*+${IN_LABEL}++)*+`;

export const NOT_IN_IRI = raw`[\x00-\x20<>"{}|^\x60\\]`;
export const SCHEME = raw`[A-Za-z][A-Za-z0-9+.-]*+:`;

const hex = (digits: number) => raw`\p{XDigit}{${digits}}`;
const NO_SURROGATE = raw`(?![dD][89a-fA-F])${hex(4)}`;
/** The escape of one whole character. */
export const CODE_POINT = [
  raw`\\u${NO_SURROGATE}`,
  raw`\\U0000${NO_SURROGATE}`,
  raw`\\U00(?:0[1-9a-fA-F]|10)${hex(4)}`,
].join('|');

const SPACE = raw`[ \t]*+`;
const END = raw`${SPACE}(?:#(?s:.*+))?\z`;
export const EMPTY_LINE = `^${END}`;

function line(iri: string, object: string): string {
  const node = `${iri}|${BLANK_NODE}`;
  const terms = [`(${node})`, `(${iri})`, `(${node}|${object})`, `(${node})?`];
  return raw`^${SPACE}${terms.join(SPACE)}${SPACE}\.${END}`;
}

// Ranges, and the likeliest first, are several times quicker than a list of exceptions.
const PLAIN_IRI = raw`<${SCHEME}[a-z#-;?-\[=_!\]~-\x{10FFFF}]*+>`;
const XSD_STRING = raw`<http://www\.w3\.org/2001/XMLSchema#string>`;
export const LANG_STRING = raw`<http://www\.w3\.org/1999/02/22-rdf-syntax-ns#(?:l|dirL)angString>`;
const DIRECTION = '(?:--ltr|--rtl)?+';

const PLAIN_LITERAL =
  raw`"(?:[\]-~ !#-\[\x80-\x{10FFFF}]++|\\[tbnrf"\\])*+"` +
  raw`(?:@[a-z]++(?:-[a-z0-9]++)*+${DIRECTION}|\^\^(?!${XSD_STRING}|${LANG_STRING})${PLAIN_IRI})?+`;

/** A line whose terms are canonical as they stand. A blank node inside a triple term needs a new label. */
export const PLAIN_LINE = line(
  PLAIN_IRI,
  raw`${PLAIN_LITERAL}|<<\( ${PLAIN_IRI} ${PLAIN_IRI} (?:${PLAIN_IRI}|${PLAIN_LITERAL}) \)>>`,
);

const ANY_IRI = raw`<(?:[^<>\\]++|${CODE_POINT}|\\)*+>`;
const ANY_LITERAL =
  raw`"(?:[^"\\]++|\\[tbnrf"'\\]|${CODE_POINT})*+"` +
  raw`(?:${SPACE}(?:@[A-Za-z]++(?:-[A-Za-z0-9]++)*+${DIRECTION}|\^\^${SPACE}${ANY_IRI}))?+`;
const ANY_ATOM = `${ANY_IRI}|${BLANK_NODE}|${ANY_LITERAL}`;
const OPENING = raw`<<\(${SPACE}(?:${ANY_IRI}|${BLANK_NODE})${SPACE}${ANY_IRI}${SPACE}`;

/**
 * Any line, but for the characters of its IRIs, which are checked once they are unescaped, and for
 * whether it closes as many triple terms as it opens.
 */
export const ANY_LINE = line(
  ANY_IRI,
  raw`${ANY_LITERAL}|(?:${OPENING})++(?:${ANY_ATOM})(?:${SPACE}\)>>)++`,
);

/** Captures, one after another, the terms of such a line and the brackets of its triple terms. */
export const TOKEN = raw`\G${SPACE}(<<\(|\)>>|${ANY_ATOM})`;
