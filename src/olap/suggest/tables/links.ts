/** Finds the columns whose values are the keys of another table. */
import {
  countTexts,
  textAt,
  type Column,
  type Table,
  type TableSettings,
} from '../../../formats/tables/table.js';
import { columnNamed, type TableDescription } from '../../../formats/tables/description.js';
import { isMissingWord } from '../../../formats/tables/typing/missing-words.js';
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { KEY_WORD, rowNoun, singular, withoutKeyWord, wordsOf } from '../names.js';
import { spread } from '../profile.js';
import { namesQuantity, PARENT, PARTS_PLAYED } from '../vocabulary.js';

export interface NamedTable {
  name: string;
  files: string[];
  table: Table;
  /** Of a table that a dataset holds. Its key and links stay. */
  held?: TableDescription;
  /** What its files were read with. The suggestion repeats them. */
  settings?: TableSettings;
}

export interface TableLink {
  from: NamedTable;
  column: Column;
  to: NamedTable;
  key: Column;
  /** The fraction of the column's distinct values that are keys there. */
  fraction: number;
  /** From 0 to 3: how strongly the names speak for it. */
  affinity: number;
}

const mayHoldKeys = ({ type }: Column) => type === 'string' || type === 'integer';

const indexes = new WeakMap<Column, Map<string, number>>();

/** From each key to its row plus 1. */
function indexOf(key: Column): Map<string, number> {
  if (!indexes.has(key)) {
    const index = new Map<string, number>();
    key.codes.forEach((code, row) => {
      if (row % 4096 === 0) checkBudget();
      if (code !== 0) index.set(textAt(key.values, code), row + 1);
    });
    indexes.set(key, index);
  }
  return indexes.get(key)!;
}

/** By the code of a value, the row that it links to plus 1, or 0. */
export function linkedRows({ column, key }: Pick<TableLink, 'column' | 'key'>): Uint32Array {
  const index = indexOf(key);
  const rows = newIds(countTexts(column.values) + 1);
  for (let code = 1; code < rows.length; code++) {
    if (code % 4096 === 0) checkBudget();
    rows[code] = index.get(textAt(column.values, code)) ?? 0;
  }
  return rows;
}

/** A column has at most one link, and all links to a table name the same key. */
export function findLinks(tables: NamedTable[]): TableLink[] {
  const possible = tables.flatMap((to) =>
    to.table.columns
      .filter(
        (key) => mayHoldKeys(key) && to.table.rows > 0 && countTexts(key.values) === to.table.rows,
      )
      .filter((key) => (to.held?.key ?? key.header) === key.header)
      .slice(0, 4)
      .flatMap((key) =>
        tables.flatMap((from) =>
          from.table.columns.flatMap((column) => tryLink(from, column, to, key) ?? []),
        ),
      ),
  );
  const strength = ({ affinity, fraction, from, to }: TableLink) =>
    affinity +
    fraction +
    (from.table.rows > to.table.rows ? 0.5 : 0) +
    (from.table.columns.length > to.table.columns.length ? 0.01 : 0);
  const links = tables.flatMap((from) => heldLinks(from, tables));
  for (const link of possible.sort((one, other) => strength(other) - strength(one))) {
    const clashes = links.some(
      ({ column, to, key }) =>
        column === link.column ||
        (to === link.to && key !== link.key) ||
        // A key names its own row, so it cannot also stand for another table's.
        key === link.column ||
        column === link.key,
    );
    if (!clashes) links.push(link);
  }
  return links;
}

function heldLinks(from: NamedTable, tables: NamedTable[]): TableLink[] {
  return (from.held?.columns ?? []).flatMap(({ header, link }) => {
    const to = tables.find(({ name }) => name === link);
    if (to?.held?.key === undefined) return [];
    const [column, key] = [columnNamed(from.table, header)!, columnNamed(to.table, to.held.key)!];
    const rows = linkedRows({ column, key });
    const fraction = rows.length > 1 ? rows.filter(Boolean).length / (rows.length - 1) : 1;
    return [{ from, column, to, key, fraction, affinity: 3 }];
  });
}

/** A word such as NA that the link holds, and that is a key. */
export function linkedWord({ column, key }: TableLink): string | undefined {
  const words = [...indexOf(key).keys()].filter(isMissingWord);
  for (let code = 1; words.length > 0 && code <= countTexts(column.values); code++) {
    if (words.includes(textAt(column.values, code))) return textAt(column.values, code);
  }
  return undefined;
}

function tryLink(
  from: NamedTable,
  column: Column,
  to: NamedTable,
  key: Column,
): TableLink | undefined {
  const size = countTexts(column.values);
  // A mapping cannot have that key in JavaScript.
  if (column.header === '__proto__') return undefined;
  if (column === key || !mayHoldKeys(column) || size === 0) return undefined;
  const affinity = affinityOf(from, column, to, key);
  if (affinity === 0 && (from === to || column.type !== key.type || size === from.table.rows))
    return undefined;
  if (affinity === 0 && size > 2 * to.table.rows) return undefined;
  checkBudget();
  const texts = Array.from(spread(size, 500), (at) => textAt(column.values, at + 1)).filter(
    (text) => !isMissingWord(text),
  );
  // Small whole numbers are in any list of ids, so only a name can make them a link.
  const areSmall = column.type === 'integer' && texts.some((text) => text.length < 5);
  if (affinity === 0 && (areSmall || isQuantity(column))) return undefined;
  const index = indexOf(key);
  const found = texts.filter((text) => index.has(text)).length;
  const fraction = found / texts.length;
  const isLink =
    affinity >= 2
      ? fraction >= 0.3
      : affinity === 1
        ? fraction >= (areSmall ? 0.9 : 0.6)
        : fraction >= 0.7 &&
          found >= (column.type === 'integer' ? 10 : 2) &&
          !texts.every(isTrivial);
  return isLink ? { from, column, to, key, fraction, affinity } : undefined;
}

const isTrivial = (text: string) => text.length < 2;

const isQuantity = ({ header }: Column) => namesQuantity(header);

function affinityOf(from: NamedTable, column: Column, to: NamedTable, key: Column): number {
  const words = wordsOf(column.header).map(singular);
  const keyWords = wordsOf(key.header).map(singular);
  const [name, keyName] = [words.join(''), keyWords.join('')];
  const stem = withoutKeyWord(words).join('');
  const noun = rowNoun(to.name).join('');
  const isId = KEY_WORD.test(keyWords.at(-1) ?? '') || /(id|key)$/.test(keyName);
  const isOwnKey = isId || keyName === noun || key === to.table.columns[0];
  if (key.type === 'integer' && (!isOwnKey || (!isId && isQuantity(key)))) return 0;
  if (from === to) return PARENT.test(name) && isOwnKey ? 1 : 0;

  const isGeneric =
    words.length === 1 && (KEY_WORD.test(name) || /^(name|label|index|column\d*)$/.test(name));
  if (isGeneric) return 0;
  // TPC's tables put a letter or two of their own before each name.
  const bare = (all: string[]) =>
    (all.length > 1 && all[0].length <= 2 ? all.slice(1) : all).join('');
  const namesTable =
    noun !== '' && [stem, name.replace(/(id|key|no)$/, '')].some((own) => own.endsWith(noun));
  const keyStem = withoutKeyWord(keyWords).join('');
  const isGenericKey = keyWords.length === 1 && KEY_WORD.test(keyName);
  if (
    namesTable &&
    (key.type !== 'integer' ||
      isGenericKey ||
      keyStem === noun ||
      keyName === name ||
      bare(words) === bare(keyWords))
  )
    return 3;
  if (name === keyName || bare(words) === bare(keyWords)) return 2;
  if (!isGenericKey && keyName.length > 3 && name.endsWith(keyName)) return 2;
  if (isId && PARTS_PLAYED.get(noun)?.has(withoutKeyWord(words).at(-1) ?? '')) return 1;
  const startsNoun = words[0]?.length >= 4 && noun.startsWith(words[0]) && !isQuantity(column);
  const isReference =
    words.length === 1 ||
    KEY_WORD.test(words.at(-1) ?? '') ||
    /^(via|by)$/.test(words.at(-1) ?? '');
  return startsNoun && isReference && isOwnKey ? 1 : 0;
}
