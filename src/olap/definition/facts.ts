/** What a definition's facts are, and what the names of their columns and paths mean. */
import {
  storedTables,
  type ColumnDescription,
  type TableDescription,
} from '../../formats/tables/description.js';
import { iri, iriValue, type Term } from '../../rdf/term.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import type { Snapshot } from '../../store/snapshot.js';
import { dropRepeats } from '../../runtime/arrays/sort.js';
import { instancesOf } from '../cube/instances.js';
import { STANDARD_PREFIXES, type Prefixes } from '../parameters/prefixes.js';
import { iriParameter, parse, termParameter } from '../parameters/schemas.js';
import { unknownName } from '../refusal.js';
import { listAt } from '../rows/lists.js';
import { follow } from './follow.js';
import { parsePath } from './fragments.js';
import { untypedInstances } from './observations.js';
import { Problem, wrongDefinition } from './refusal.js';
import type { Definition } from './schema.js';

/** A path as the steps of a sequence, and the table whose rows it ends in, if it does. */
export interface Route {
  steps: Path[];
  table?: TableDescription;
}

export const pathOf = ({ steps }: Route): Path => ({ type: 'sequence', paths: steps });

export function predicatesOf(path: Path): Term[] {
  if (path.type === 'link') return [path.predicate];
  if (path.type === 'negated') return [];
  return 'paths' in path ? path.paths.flatMap(predicatesOf) : predicatesOf(path.path);
}

/** Has `_` for whatever the name of a SPARQL variable cannot hold. */
export const variableName = (name: string): string =>
  name.replace(
    /[^\w\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}]/gu,
    '_',
  );

export class Facts {
  readonly tables: TableDescription[];
  readonly prefixes: Prefixes;
  readonly class: Term;
  /** The table whose rows they are, unless they are plain RDF. */
  readonly table: TableDescription | undefined;
  readonly conditions: { property: Term; value?: Term }[] = [];

  /** `prefixes` come before the definition's own. */
  constructor(
    readonly snapshot: Snapshot,
    readonly definition: Definition,
    prefixes?: Prefixes,
  ) {
    this.tables = storedTables(snapshot);
    this.prefixes = {
      ...STANDARD_PREFIXES,
      ...snapshot.data.prefixes,
      ...definition.prefixes,
      ...prefixes,
    };
    const { facts } = definition;
    if (typeof facts === 'string') {
      const names = this.tables.map(({ name }) => name);
      if (!names.includes(facts)) {
        const problem = unknownName('table', JSON.stringify(facts), names);
        throw wrongDefinition(definition, ['facts'], `${problem} For RDF, write {class: …}.`);
      }
      this.class = iri(this.tables[names.indexOf(facts)].class);
    } else {
      this.class = this.term(['class'], facts.class, iriParameter);
      this.conditions = (facts.where ?? []).map(({ property, value }, i) => ({
        property: this.term(['where', i, 'property'], property, iriParameter),
        value: value && this.term(['where', i, 'value'], value, termParameter),
      }));
    }
    this.table = this.tables.find((table) => table.class === iriValue(this.class));
  }

  /** The same names, for some of the data that lacks the descriptions of the tables. */
  in(excerpt: Snapshot): Facts {
    return Object.assign(Object.create(Facts.prototype) as Facts, this, { snapshot: excerpt });
  }

  /** Ascending. */
  all(): Uint32Array {
    const { nodes } = instancesOf(this.snapshot, this.class);
    const untyped = untypedInstances(this.snapshot, this.class);
    const all = untyped.length > 0 ? Uint32Array.from([...nodes, ...untyped]) : nodes;
    return this.meetingConditions(dropRepeats([all.sort()])[0]);
  }

  meetingConditions(nodes: Uint32Array): Uint32Array {
    return this.conditions.reduce((left, { property, value }) => {
      const values = follow(this.snapshot, { type: 'link', predicate: property }, left);
      const wanted = value && this.snapshot.dictionary.find(value);
      return left.filter((_, i) =>
        listAt(values, i).some((id) => wanted === undefined || id === wanted),
      );
    }, nodes);
  }

  /** An exact header, headers across links, or a SPARQL property path. `others` are offered if it is none. */
  route(text: string, start: Pick<Route, 'table'> = this, others: string[] = []): Route {
    const byColumns = start.table && this.acrossLinks(text, start.table);
    if (byColumns) return byColumns;
    const headers = start.table ? this.headersFrom(start.table) : [];
    const prefix = /^[\s(^!]*([^\s:<(/|]*):/.exec(text)?.[1];
    const isSparql =
      /^[\s(^!]*(<|a([/|)]|$))/.test(text) ||
      (prefix !== undefined && (!start.table || Object.hasOwn(this.prefixes, prefix)));
    if (!isSparql) {
      const known = [...others, ...(start.table ? headers : this.propertyNames())];
      throw new Problem(unknownName(start.table ? 'column' : 'path', JSON.stringify(text), known));
    }
    const path = parsePath(/^https?:\/\/[^\s<>]*$/.test(text) ? `<${text}>` : text, this.prefixes);
    return { steps: path.type === 'sequence' ? path.paths : [path] };
  }

  /** Refuses a path that names a property which no triple has, as a mistyped one does. */
  checkUsed(route: Route): Route {
    const { dictionary, tensor } = this.snapshot;
    const columns = this.tables.flatMap((table) =>
      table.columns.map(({ property }) => iri(property)),
    );
    for (const predicate of predicatesOf(pathOf(route))) {
      if (tensor.slice(dictionary.find(predicate)) || columns.includes(predicate)) continue;
      throw new Problem(unknownName('property', this.shorten(predicate), this.propertyNames()));
    }
    return route;
  }

  /** With a prefix, if one fits. */
  shorten(term: Term): string {
    for (const [prefix, start] of Object.entries(this.prefixes)) {
      const local = term.slice(start.length + 1, -1);
      if (term.startsWith(`<${start}`) && /^\w[\w-]*$/.test(local)) return `${prefix}:${local}`;
    }
    return term;
  }

  columnRoute({ property, link }: ColumnDescription): Route {
    const table = this.tables.find(({ name }) => name === link);
    return { steps: [{ type: 'link', predicate: iri(property) }], table };
  }

  private acrossLinks(text: string, { columns }: TableDescription): Route | undefined {
    const exact = columns.find(({ header }) => header === text);
    if (exact) return this.columnRoute(exact);
    for (const column of columns.filter(({ header }) => text.startsWith(`${header}/`))) {
      const { steps, table } = this.columnRoute(column);
      const rest = table && this.acrossLinks(text.slice(column.header.length + 1), table);
      if (rest) return { steps: [...steps, ...rest.steps], table: rest.table };
    }
    return undefined;
  }

  private headersFrom({ columns }: TableDescription): string[] {
    return columns.flatMap((column) => [
      column.header,
      ...(this.columnRoute(column).table?.columns ?? []).map(
        ({ header }) => `${column.header}/${header}`,
      ),
    ]);
  }

  private propertyNames(): string[] {
    const { dictionary, tensor } = this.snapshot;
    return Array.from(tensor.predicates, (id) => this.shorten(dictionary.term(id)));
  }

  private term(
    key: PropertyKey[],
    json: unknown,
    schema: typeof termParameter | typeof iriParameter,
  ): Term {
    return parse(schema, json, this.prefixes, (path, problem) =>
      wrongDefinition(this.definition, ['facts', ...key, ...path], problem),
    );
  }
}
