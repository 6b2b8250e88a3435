/** A cube's definition while it is adjusted. Its YAML is the one state, so the comments last. */
import { isMap, isScalar, parseDocument, type Document, type Pair, type YAMLMap } from 'yaml';

export interface TableEntry {
  file?: string | string[];
  key?: string;
  label?: string;
  links?: Record<string, string | undefined>;
  separator?: string;
  decimal?: string;
  missing?: string[];
  columns?: Record<string, { type?: string; format?: string } | undefined>;
}

/** The keys of all four kinds. */
export interface DimensionEntry {
  levels?: string[] | Record<string, unknown>;
  hierarchies?: unknown;
  date?: string;
  timezone?: string;
  number?: string;
  bins?: (number | string)[];
  from?: string;
  parent?: string;
}

export interface MeasureEntry {
  function?: string;
  of?: string;
  expression?: string;
  with?: unknown;
}

interface Entries {
  tables: TableEntry;
  dimensions: DimensionEntry;
  measures: MeasureEntry;
}

export type Section = keyof Entries;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const nameOf = ({ key }: Pair) => String(isScalar(key) ? key.value : key);

export class Definition {
  /** Why the text is no YAML mapping. The rest is empty then. */
  readonly problem?: string;
  private readonly document: Document;
  private readonly json: Record<string, unknown> = {};

  constructor(readonly text: string) {
    this.document = parseDocument(text);
    try {
      if (this.document.errors.length > 0) throw this.document.errors[0];
      const json: unknown = this.document.toJS() ?? {};
      if (isRecord(json)) this.json = json;
      else this.problem = 'A definition is a mapping with "facts", "dimensions" and "measures".';
    } catch (error) {
      this.problem = (error as Error).message;
    }
  }

  /** A table's name, or for RDF an object. */
  get facts(): unknown {
    return this.json.facts;
  }

  get value(): Record<string, unknown> {
    return this.json;
  }

  /** In the order of the text. */
  entries<Name extends Section>(section: Name): [string, Entries[Name]][] {
    const values = this.json[section];
    const map = this.document.get(section);
    if (!isRecord(values)) return [];
    const names = isMap(map) ? map.items.map(nameOf) : Object.keys(values);
    return names.map((name) => [name, isRecord(values[name]) ? values[name] : {}]);
  }

  table(name: string): TableEntry {
    return new Map(this.entries('tables')).get(name) ?? {};
  }

  /** The comment above an entry, where a suggestion gives its reason. */
  reason(section: Section, name: string): string | undefined {
    const map = this.document.get(section);
    return isMap(map)
      ? commented(map, name)?.commentBefore?.replace(/\s+/g, ' ').trim()
      : undefined;
  }

  withFacts(table: string): Definition {
    return this.edited((document) => document.set('facts', table));
  }

  /** Adds, replaces or, without a value, removes an entry. The reason for the old one goes with it. */
  with<Name extends Section>(section: Name, name: string, value?: Entries[Name]): Definition {
    return this.inSection(section, (map, document) => {
      const holder = commented(map, name);
      if (holder) holder.commentBefore = undefined;
      const at = map.items.findIndex((pair) => nameOf(pair) === name);
      const node = document.createNode(value, { flow: JSON.stringify(value ?? 0).length < 80 });
      if (value === undefined) map.items.splice(at, 1);
      else if (at < 0) map.add(document.createPair(name, node));
      else map.items[at].value = node;
      map.flow = map.items.length === 0;
    });
  }

  renamed(section: Section, name: string, to: string): Definition {
    return this.inSection(section, (map) => {
      const { key } = map.items.find((pair) => nameOf(pair) === name)!;
      if (isScalar(key)) Object.assign(key, { value: to, type: undefined, source: undefined });
    });
  }

  private inSection(section: Section, edit: (map: YAMLMap, document: Document) => void) {
    return this.edited((document) => {
      const own = this.json[section];
      if (!isMap(document.get(section)))
        document.set(section, document.createNode(isRecord(own) ? own : {}));
      edit(document.get(section) as YAMLMap, document);
    });
  }

  private edited(edit: (document: Document) => void): Definition {
    const document = parseDocument(this.text);
    edit(document);
    return new Definition(document.toString({ lineWidth: 0 }));
  }
}

/** The parser gives the comment above a mapping's first key to the mapping. */
function commented(map: YAMLMap, name: string): { commentBefore?: string | null } | undefined {
  const at = map.items.findIndex((pair) => nameOf(pair) === name);
  const key = map.items[at]?.key;
  return at === 0 && map.commentBefore ? map : isScalar(key) ? key : undefined;
}

/** Without the keys that say nothing. Undefined if none is left. */
export function pruned<Value extends object>(value: Value): Value | undefined {
  const entries = Object.entries(value).filter(([, own]) => own !== undefined && own !== '');
  return entries.length > 0 ? (Object.fromEntries(entries) as Value) : undefined;
}

export function withColumn(
  table: TableEntry,
  header: string,
  change: { type?: string; format?: string },
): TableEntry {
  const column = pruned({ ...table.columns?.[header], ...change });
  return { ...table, columns: pruned({ ...table.columns, [header]: column }) };
}
