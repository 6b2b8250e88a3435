/** A table's answer as two trees of headings. Every number is the server's: nothing is added up here. */
import type { Warning } from '../api/shapes.js';
import type { CubeTable, TableRequest } from '../api/table.js';
import type { Term } from '../terms/term.js';
import type { Catalog } from './catalog.js';
import { longestOf } from './figures.js';
import type { Layout, Path } from './layout.js';
import { measureIn } from './measures.js';
import { memberOf, type Member } from './members.js';

export class Heading {
  /** In the members' own order. */
  readonly children = new Map<Member, Heading>();
  /** The members from the top down to its own. The total has none. */
  readonly members: Member[];

  constructor(
    readonly parent?: Heading,
    member?: Member,
  ) {
    this.members = parent && member ? [...parent.members, member] : [];
  }

  get path(): Path {
    return this.members.map(({ name }) => name);
  }

  at(path: Path): Heading | undefined {
    if (path.length === 0) return this;
    const wanted = JSON.stringify(path[0]);
    for (const [{ name }, child] of this.children)
      if (JSON.stringify(name) === wanted) return child.at(path.slice(1));
  }
}

export function requestOf(
  { rows, columns, measures, where }: Layout,
  catalog: Catalog,
): TableRequest {
  const by = [...rows.fields, ...columns.fields];
  return {
    ...(by.length > 0 && { by, labels: true, totals: true }),
    ...(columns.fields.length > 0 && { across: columns.fields.length }),
    measures: measures.map((id) => measureIn(catalog, id).request),
    ...(Object.keys(where).length > 0 && { where }),
  };
}

export class Crosstab {
  readonly rows = new Heading();
  readonly columns = new Heading();
  /** For each entry of `by`. */
  readonly members: Member[][];
  readonly warnings: Warning[];
  /** In characters, as it is shown. */
  readonly longestFigure: number;
  private readonly lines = new Map<Heading, Map<Heading, Term[]>>();
  private readonly firstMeasure: number;

  constructor({ rows, warnings }: CubeTable, { by = [], across = 0, measures = [] }: TableRequest) {
    this.warnings = warnings;
    this.firstMeasure = 2 * by.length;
    const down = by.length - across;
    const known = by.map(() => new Map<string, Member>());
    const descend = (heading: Heading, line: Term[], from: number, to: number) => {
      for (let i = from; i < to && line[2 * i] !== ''; i++) {
        const terms = `${line[2 * i]}\t${line[2 * i + 1]}`;
        let member = known[i].get(terms);
        if (!member) known[i].set(terms, (member = memberOf(line[2 * i], line[2 * i + 1])));
        if (!heading.children.has(member))
          heading.children.set(member, new Heading(heading, member));
        heading = heading.children.get(member)!;
      }
      return heading;
    };
    // Only the row of totals has every column, and so their order.
    for (const line of rows)
      if (down === 0 || line[0] === '') descend(this.columns, line, down, by.length);
    for (const line of rows) {
      const row = descend(this.rows, line, 0, down);
      const column = descend(this.columns, line, down, by.length);
      const inRow = this.lines.get(row) ?? new Map<Heading, Term[]>();
      if (inRow.has(column)) throw twins([...row.members, ...column.members]);
      this.lines.set(row, inRow.set(column, line));
    }
    this.longestFigure = Math.max(
      0,
      ...measures.map((_, i) => longestOf(rows.map((line) => line[this.firstMeasure + i]))),
    );
    this.members = known.map((members) => [...members.values()]);
  }

  /** Undefined where there is no fact, and empty where the facts have no value. */
  value(row: Heading, column: Heading, measure: number): Term | undefined {
    return this.lines.get(row)?.get(column)?.[this.firstMeasure + measure];
  }
}

function twins(members: Member[]): Error {
  const place = members.map(({ label }) => label).join(' · ');
  return new Error(
    `Two members have the same key and label, at ${place}. Add the level above them, which tells them apart.`,
  );
}
