/** Puts each unit into its rows, those of totals included, once. */
import type { Column } from './column.js';
import type { Context } from './context.js';
import { bind, distinct, subquery, values, type Lines } from './syntax.js';
import type { Units } from './measures/units.js';

export class Groups {
  /** For each column, the variable to group by. */
  readonly variables: string[];
  private readonly lines: Lines;
  private readonly finest: string[];

  /** `summed` is what a variable has in a total. With `isFinal`, they are the answer's columns. */
  constructor(
    { plan: { sets }, names }: Context,
    columns: Column[],
    summed: string,
    isFinal: boolean,
  ) {
    this.finest = sets.length > 1 ? [...new Set(columns.map(({ variable }) => variable))] : [];
    if (sets.length === 1) {
      this.variables = columns.map(({ column, variable, isKey }) =>
        isKey ? `?${column}` : variable,
      );
      this.lines = columns.flatMap(({ variable }, i) =>
        variable === this.variables[i] ? [] : bind(variable, this.variables[i]),
      );
      return;
    }
    this.variables = columns.map(({ column }) =>
      isFinal ? `?${column}` : names.variable(`${column}_group`),
    );
    const flags = columns.map(({ column }) => names.variable(`by_${column}`));
    this.lines = [
      `# The kinds of row. A column that is summed over gets ${summed}${isFinal ? ', which is unbound' : ''}.`,
      ...values(
        flags,
        sets.map((set) => columns.map((_, i) => String(set.includes(i)))),
      ),
      ...columns.map(({ variable }, i) =>
        bind(`IF(${flags[i]}, ${variable}, ${summed})`, this.variables[i]),
      ),
    ];
  }

  /** Two columns along one path may share their variable. */
  get distinctVariables(): string[] {
    return [...new Set(this.variables)];
  }

  /** Where no unit is in two rows of one kind, equal values are counted before the totals multiply them. */
  weighted(
    { lines, repeats }: Units,
    patterns: Lines[],
    value: string,
    weight: string,
  ): Lines | undefined {
    if (repeats || this.finest.length === 0) return undefined;
    const groups = [...this.finest, value];
    const where = [...lines, ...[...new Set(patterns)].flat()];
    return [
      ...subquery({ columns: [...groups, `(COUNT(*) AS ${weight})`], where, groups }),
      ...this.lines,
    ];
  }

  /** A solution for each unit in each of its rows, and each value that the patterns give it. */
  of({ lines, variables, repeats }: Units, patterns: Lines[] = []): Lines {
    const values = [...new Set(patterns)].flat();
    if (!repeats) return [...lines, ...values, ...this.lines];
    const once = distinct([...variables, ...this.variables], [...lines, ...this.lines]);
    return ['# Each counts once in a row, however many ways lead there.', ...once, ...values];
  }
}
