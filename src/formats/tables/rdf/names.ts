/** The IRIs and prefixes of a table. Users store them, so the rules are fixed. */
import type { TableDescription } from '../description.js';
import type { Column } from '../table.js';

/** For standard input, and an upload without a file name. */
export const NAMELESS = 'table';

const NO_FILE_NAME = /^(standard input|the data|the body|\/dev\/(stdin|fd\/\d+))$/;
const ENDINGS =
  /(\.(snappy|zstd|gz))?(\.(csv|tsv|tab|txt|dat|data|parquet|pq|geojson|geo\.json|json))?(\.(gz|gzip|bz2|xz|zst|zip))?$/i;
/** All but the letters, marks and digits that SPARQL and Turtle allow in a name, and `_`. */
const UNFIT = /(?:[^\p{L}\p{Mn}\p{Mc}\p{Nd}_]|[\u20d0-\u20ff\xaa\xb5\xba])+/gu;

export const baseName = (file: string): string => file.slice(file.search(/[^/\\]*$/));

export const stemOf = (file: string): string => baseName(file).replace(ENDINGS, '');

export const isNameless = (file: string): boolean => NO_FILE_NAME.test(file);

export function tableNameOf(file: string): string {
  return isNameless(file) ? NAMELESS : prefixOf(stemOf(file));
}

function wordOf(text: string): string {
  const word = text.normalize().split(UNFIT).filter(Boolean).join('_');
  return word.replace(/^\p{M}+/u, '');
}

/** A name as it can stand before a colon. */
export function prefixOf(name: string): string {
  const word = name.split('-').map(wordOf).join('-');
  if (!/[^-_]/.test(word)) return NAMELESS;
  return /^\p{L}/u.test(word) ? word : `t${word}`;
}

/** `name`, or else the first of `name_2`, `name_3`, … that is free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let n = 2; isTaken(free); n++) free = `${name}_${n}`;
  return free;
}

/** What the IRIs of its properties start with. An IRI holds only one `#`. */
export function namespaceOf(table: Pick<TableDescription, 'class'>): string {
  return table.class + (table.class.includes('#') ? ':' : '#');
}

/** What the IRIs of its rows start with. */
export function rowNamespaceOf(table: Pick<TableDescription, 'class'>): string {
  return `${table.class}/`;
}

export function baseOf(table: Pick<TableDescription, 'class'>): string {
  return table.class.replace(/[^/#:]*$/, '');
}

export function describeTable(
  name: string,
  base: string,
  columns: Pick<Column, 'header' | 'type'>[],
): TableDescription {
  const local = name.toWellFormed().replace(/[^\p{L}\p{N}_-]/gu, encodeCharacter);
  const table = { name, class: base + (/[/#:]$/.test(base) ? '' : '/') + local };
  // A header that is a name as it stands keeps it, wherever its column is.
  const taken = new Set(columns.map(({ header }) => header).filter((h) => wordOf(h) === h));
  return {
    ...table,
    columns: columns.map(({ header, type }) => {
      const word = wordOf(header);
      const own = word === header ? word : freeName(word || 'column', (name) => taken.has(name));
      taken.add(own);
      return { header, property: namespaceOf(table) + own, type };
    }),
  };
}

function encodeCharacter(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
