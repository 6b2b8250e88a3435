/**
 * A key is the name of a predicate, and then what the type of its values cannot say: `@en`, `@ar--rtl`,
 * `^^xsd:decimal` or `^^<IRI>`.
 */
import { QuadcubeError } from '../../runtime/errors.js';
import { isAbsoluteIri, literal, needsLanguage, type Term } from '../../rdf/term.js';
import { XSD } from '../../rdf/vocabulary.js';
import { excerpt } from '../read/document-terms.js';
import type { Names } from './names.js';
import { STRING, type ValueType } from './value-types.js';

const SUFFIX =
  /(?<=.)(?:\^\^xsd:(\w+)|\^\^<([^<>]*)>|@([a-z]{1,8}(?:-[a-z\d]+)*(?:--ltr|--rtl)?))$/is;
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[^\s,[\]"]+/g;

/** Between the labels and the values in one CSV cell. */
export const ARRAY_DELIMITER = ';';

/** Ends the key of a CSV column whose cells are JSON arrays. */
export const JSON_MARK = '[]';

export const endsLikeSuffix = (name: string): boolean =>
  SUFFIX.test(name) || name.endsWith(JSON_MARK);

export function suffixOf(datatype: string, language: string): string {
  if (language) return `@${language}`;
  const local = datatype.startsWith(XSD) ? datatype.slice(XSD.length) : '';
  return /^\w+$/.test(local) ? `^^xsd:${local}` : `^^<${datatype}>`;
}

/** Turns the values of one key into literals. */
export class Key {
  private readonly name: string;
  private readonly datatype: string;
  private readonly language: string;
  private term: Term | undefined;

  constructor(
    private readonly key: string,
    private readonly type: ValueType,
    private readonly names: Names,
  ) {
    const [suffix = '', local, full, language = ''] = SUFFIX.exec(key) ?? [];
    const datatype = local ? XSD + local : full;
    const applies = datatype
      ? isAbsoluteIri(datatype) && !needsLanguage(datatype)
      : language !== '' && type === STRING;
    this.name = applies ? key.slice(0, -suffix.length) : key;
    this.datatype = (applies && datatype) || type.datatype;
    this.language = applies ? language : '';
  }

  /** Made on first use, so that a key without values needs no base. */
  get predicate(): Term {
    return (this.term ??= this.names.iri(this.name));
  }

  /** Nothing for a blank, which only a string can be. */
  literal(text: string): Term | undefined {
    const lexical = this.type.read(text);
    if (lexical !== undefined) return literal(lexical, this.datatype, this.language);
    if (text.trim() === '') return undefined;
    const { name, example } = this.type;
    const problem = `${JSON.stringify(excerpt(text))} under "${excerpt(this.key)}" is no ${name}`;
    throw new QuadcubeError('syntax', `${problem}, which is written like ${example}`);
  }
}

/** The items of a JSON array of plain values. Numbers keep all their digits. */
export function jsonItems(text: string): string[] {
  if (text.trim() === '') return [];
  const isFit = (item: unknown) => typeof item === 'string' && item.isWellFormed();
  try {
    const quoted = text.replace(JSON_TOKEN, (token) => (token[0] === '"' ? token : `"${token}"`));
    const items: unknown = JSON.parse(quoted);
    if (Array.isArray(items) && items.every(isFit)) return items as string[];
  } catch {
    // Refused below, like any other text that is no such array.
  }
  throw new QuadcubeError('syntax', `${excerpt(text)} is no JSON array of plain values`);
}

/** JSON has no number for `007`, `.5` or `NaN`. */
export const isJsonValue = (text: string): boolean =>
  /^(true|false|-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)$/i.test(text);

export const jsonArray = (texts: string[], type: ValueType): string =>
  type === STRING ? JSON.stringify(texts) : `[${texts.join(',')}]`;
