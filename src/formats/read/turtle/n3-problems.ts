/** Says where n3 stopped, and why, in words a user can act on. */
import { isLineFormat, INPUT_FORMATS, type InputFormat } from '../../formats.js';
import { excerpt, invalidIriProblem, isAboutTerm, relativeIriProblem } from '../document-terms.js';
import { isN3Error, type N3Error, type Token } from './n3-parser.js';
import type { Problem } from '../read-options.js';
import { TextCursor } from '../text/text-cursor.js';

/** The text that n3 has been given and is not done with. Its errors know only the token before. */
export class PendingText {
  private readonly cursor = new TextCursor();
  private dropped: Token | undefined;

  constructor(private text = '') {}

  get length(): number {
    return this.text.length;
  }

  append(text: string): void {
    this.text += text;
  }

  dropThrough(token: Token | undefined): void {
    if (!token || token === this.dropped) return;
    this.dropped = token;
    const { cursor } = this;
    const lineEnd = /\r\n?|\n/g;
    const lines = (token.endLine ?? token.line) - cursor.line;
    for (let i = 0; i < lines; i++) lineEnd.test(this.text);
    this.drop(lines > 0 ? lineEnd.lastIndex + token.end : token.end - cursor.units);
  }

  /** Rethrows what is no fault in the syntax. `lastToken` is the parser's. */
  problem(error: unknown, lastToken: Token | undefined, format: InputFormat): Problem {
    if (!isN3Error(error) && !isAboutTerm(error)) throw error;
    this.dropThrough(isN3Error(error) ? error.context.previousToken : lastToken);
    for (let gap; (gap = /^(?:\s+|#[^\r\n]*|\^\^)/.exec(this.text));) this.drop(gap[0].length);
    const rest = /^[^\r\n]*/.exec(this.text)![0];
    const message = isN3Error(error) ? explain(error, rest, format) : error.message;
    return { ...this.cursor.place, message };
  }

  private drop(length: number): void {
    this.cursor.pass(this.text.slice(0, length));
    this.text = this.text.slice(length);
  }
}

/** `rest` is the line from the fault on. */
function explain(
  { message, context: { token } }: N3Error,
  rest: string,
  format: InputFormat,
): string {
  const { title } = INPUT_FORMATS[format];
  const isLine = isLineFormat(format);
  if (token?.type === 'eof') {
    return `the ${isLine ? 'line' : 'text'} ends too early. Is a dot missing, or is it cut short?`;
  }
  if (isLine && /^(@?(prefix|base)\s|[;,[(]|[a-z][\w-]*:\w|a\s)/i.test(rest)) {
    return `${title} does not allow "${firstWord(rest)}". Is this Turtle or TriG?`;
  }
  if (isLine && /^<<(?!\()/.test(rest)) {
    const syntax = format === 'nquads' ? 'TriG' : 'Turtle';
    return `${title} has only triple terms, <<( s p o )>>. Read a file of RDF-star with << s p o >> as ${syntax}`;
  }
  if (!token) return explainText(rest);
  if (message.startsWith('Invalid IRI')) {
    return isLine
      ? `<${excerpt(token.value)}> is a relative IRI, which ${title} does not allow`
      : relativeIriProblem(token.value);
  }
  if (message.startsWith('Expected punctuation')) {
    const mayBeGraph = format === 'ntriples' && (token.type === 'IRI' || token.type === 'blank');
    const hint = mayBeGraph ? '. If that names a graph, this is N-Quads' : '';
    return `expected ${isLine ? 'a dot' : 'a dot, semicolon or comma'} before ${firstWord(rest)}${hint}`;
  }
  if (format === 'turtle' && (token.type === '{' || token.type === 'GRAPH')) {
    return 'Turtle has no named graphs. Is this TriG?';
  }
  return message[0].toLowerCase() + message.slice(1).replace(/ on line \d+\.$/, '');
}

/** For text that is no token at all. */
function explainText(rest: string): string {
  const iri = /^<([^<>]*)>/.exec(rest)?.[1];
  // eslint-disable-next-line no-control-regex
  const illegal = iri?.match(/[\x00-\x20"{}|^`]|\\(?![uU])/)?.[0];
  if (iri && illegal) return invalidIriProblem(iri, illegal);
  if (iri) return `the IRI <${excerpt(iri)}> has an escape that is not allowed there`;
  if (/^<(?!<)/.test(rest)) return `the IRI ${firstWord(rest)} lacks its closing ">"`;
  if (/^["']/.test(rest)) {
    const isClosed = rest.replace(/\\./g, '').includes(rest[0], 1);
    if (!isClosed || /^("""|''')/.test(rest))
      return `the string ${excerpt(rest)} is not closed, or has an invalid escape`;
    if (rest.includes('\\')) return `the string ${excerpt(rest)} has an invalid escape`;
  }
  return rest ? `unexpected ${JSON.stringify(firstWord(rest))}` : 'a datatype is missing';
}

function firstWord(text: string): string {
  return excerpt(text.split(/[ \t]/, 1)[0]);
}
