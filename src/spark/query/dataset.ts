/** Which of the stored graphs a query sees: https://www.w3.org/TR/sparql11-query/#specifyingDataset */
import type { Term } from '../../rdf/term.js';
import {
  isVariable,
  type DatasetClause,
  type Operand,
  type Variable,
} from '../../sparql/algebra/algebra.js';
import type { Locality } from '../components/locality.js';
import { list, text, type Sql } from '../sql/text.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from '../warehouse/snapshot.js';
import { column, relationOf, type Relation } from './relation.js';
import { table, whereClause } from './table.js';

export interface DatasetChoice {
  /** Takes the place of the query's own FROM and FROM NAMED. */
  dataset?: DatasetClause;
  /** The graphs whose merge is the default graph, whatever else is asked for. */
  defaultGraphs?: string[];
  unionDefaultGraph: boolean;
  /** Where the query's patterns match, if the data is partitioned by component. */
  locality?: Locality;
}

/** Where patterns are matched. Without a name, in the default graph. */
export interface ActiveGraph {
  /** As written after GRAPH. */
  name?: Operand;
  /** To be bound to the graph of each match. */
  variable?: Variable;
}

export class SparkQueryDataset {
  readonly locality: Locality | undefined;
  /** Undefined stands for all that there are. */
  private readonly defaultGraphs: string[] | undefined;
  private readonly namedGraphs: Term[] | undefined;

  constructor(
    readonly snapshot: SparkSnapshot,
    { dataset, defaultGraphs, unionDefaultGraph, locality }: DatasetChoice,
  ) {
    this.locality = locality;
    const merged =
      defaultGraphs ?? dataset?.defaultGraphs ?? (unionDefaultGraph ? undefined : [DEFAULT_GRAPH]);
    this.defaultGraphs = merged && [...new Set(merged)];
    this.namedGraphs = dataset?.namedGraphs;
  }

  /** What a quad's `g` must meet. */
  tests({ name }: ActiveGraph): Sql[] {
    const { defaultGraphs, namedGraphs, snapshot } = this;
    if (name === undefined) {
      const isAll =
        !defaultGraphs || (snapshot.namedGraphs === 0 && defaultGraphs.includes(DEFAULT_GRAPH));
      return isAll ? [] : [`g IN ${list(defaultGraphs)}`];
    }
    if (!isVariable(name))
      return [namedGraphs?.includes(name) === false ? 'false' : `g = ${text(name)}`];
    return [namedGraphs ? `g IN ${list(namedGraphs)}` : `g <> ${text(DEFAULT_GRAPH)}`];
  }

  /** Whether it is made of several stored graphs, which may hold the same triple. */
  isMerged({ name }: ActiveGraph): boolean {
    const stored = this.snapshot.namedGraphs + Math.sign(this.snapshot.defaultGraphTriples);
    return name === undefined && Math.min(stored, this.defaultGraphs?.length ?? stored) > 1;
  }

  /** The graphs that `GRAPH name` stands for, with repetitions. */
  graphs(name: Operand, variable: Variable): Relation {
    const { snapshot } = this;
    const { emptyGraphs } = snapshot;
    const all =
      emptyGraphs.length > 0
        ? `(SELECT g FROM ${snapshot.quads()} UNION ALL SELECT explode(array${list(emptyGraphs)}))`
        : snapshot.quads();
    const sql = `SELECT g AS ${column(variable)} FROM ${all}${whereClause(this.tests({ name }))}`;
    const source = table([], () => (isVariable(name) ? sql : `${sql} LIMIT 1`));
    return relationOf(source, [variable], [variable], isVariable(name) ? snapshot.namedGraphs : 1);
  }
}
