import type { Definition } from '../definition.js';
import type { TablePreview } from '../requests.js';

const MOST_LINKS = 2;

export interface Path {
  path: string;
  /** A column's type, or `link`. */
  type: string;
  distinct: number;
  /** Those of the preview. */
  values: string[];
}

export const isNumeric = ({ type }: Path) => /^(integer|decimal|double)$/.test(type);

/** What leads from a fact to a value, as the definition links its tables now. */
export function pathsIn(definition: Definition, tables: TablePreview[]): Path[] {
  const { facts } = definition;
  const from = (table: TablePreview | undefined, start: string, links: number): Path[] => {
    if (!table) return [];
    const linked = new Map(Object.entries(definition.table(table.name).links ?? {}));
    const own = table.columns.map(({ name, type, distinct }, i) => ({
      path: start + name,
      type: linked.has(name) ? 'link' : type,
      distinct,
      values: table.rows.flatMap((row) => row[i] ?? []),
    }));
    const further = [...(links < MOST_LINKS ? linked : [])].flatMap(([header, target]) =>
      from(
        tables.find(({ name }) => name === target),
        `${start}${header}/`,
        links + 1,
      ),
    );
    return [...own, ...further];
  };
  return from(
    typeof facts === 'string' ? tables.find(({ name }) => name === facts) : tables[0],
    '',
    0,
  );
}

/** A name that is not `taken`, after the path's last step. */
export function nameAfter(path: string, taken: string[], start = ''): string {
  const words = path
    .replace(/>$/, '')
    .split(/[/#:]/)
    .at(-1)!
    .match(/[\p{L}\d]+/gu) ?? ['value'];
  const stem = start + words.join('_').replace(/^(\d+|all)$/, 'by_$1');
  let name = stem;
  for (let n = 2; taken.includes(name); n++) name = `${stem}_${n}`;
  return name;
}
