/** The words in a column's name, and plain names made of them. */

/** In lower case: `SalesOrderID` and `sales_order_id` give the same. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{M}\p{Nd}]+/gu) ?? [];
}

export function singular(word: string): string {
  if (word === 'people') return 'person';
  if (word.length < 4 || /(ss|us|is|series|species)$/.test(word)) return word;
  return word
    .replace(/ies$/, 'y')
    .replace(/(ss|x|ch|sh)es$/, '$1')
    .replace(/([^s])s$/, '$1');
}

/** What one row of a table is called: `airport` for `dim_airports`. */
export function rowNoun(table: string): string[] {
  const words = wordsOf(table).map(singular);
  const telling = words.filter((word) => !/^(dim|fact|fct|tbl|lookup|dataset|\d+)$/.test(word));
  return telling.length > 0 ? telling : words;
}

export const KEY_WORD = /^(id|key|code|no|nr|num|number|pk|fk|sk|uuid|guid|ref)$/;

/** `customer` for `customer_id`. */
export function withoutKeyWord(words: string[]): string[] {
  return words.length > 1 && KEY_WORD.test(words.at(-1)!) ? words.slice(0, -1) : words;
}

/** Gives out names that need no quotes, can name a variable, and differ from each other. */
export class NameSet {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(['all', ...reserved]);
  }

  /** The first of the wishes that is free, or else the last with a number. */
  take(...wishes: string[]): string {
    const names = wishes.map(plainName);
    let name = names.find((wish) => !this.taken.has(wish));
    for (let n = 2; name === undefined; n++) {
      if (!this.taken.has(`${names.at(-1)}_${n}`)) name = `${names.at(-1)}_${n}`;
    }
    this.taken.add(name);
    return name;
  }
}

function plainName(wish: string): string {
  const parts = wish.replace(/[ªµº]/g, '').match(/[\p{L}\p{M}\p{Nd}]+/gu) ?? ['column'];
  const name = [...parts.join('_')].slice(0, 48).join('').replace(/_$/, '');
  return /^\p{L}/u.test(name) ? name : `column_${name}`;
}

/** For comments. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 80 ? `${text.slice(0, 79).toWellFormed()}…` : text);

export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

export const listed = (texts: string[]): string =>
  texts.slice(0, 5).join(', ') + (texts.length > 5 ? ` and ${texts.length - 5} more` : '');
