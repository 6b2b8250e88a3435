import type { Term } from '../../rdf/term.js';
import { Deadline } from '../../runtime/deadline.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { Engine } from '../engine.js';
import { graphName, graphTerm } from '../graph-term.js';
import type { QueryRequest } from '../query/query-options.js';
import { whole } from '../settings.js';
import type { Followed } from './followed.js';
import type { KeptClosure } from './kept-closure.js';
import { EACH_GRAPH, type Contradictions, type DatasetReasoning } from './options.js';
import type { Derivation, Scope, WhyOptions } from './options.js';

interface Target {
  /** An IRI, or the word `default` or `union`. */
  graph?: Term;
  cell?: Term;
}

/** The main thread's side of one read under some rules. It gives snapshots that hold the inferences too. */
export class Reasoner {
  private found: Promise<Followed> | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly find: (signal: AbortSignal) => Promise<Followed>,
    private readonly rules: DatasetReasoning,
  ) {}

  /** Its default graph is the query's, whatever that is a merge of. */
  async forQuery(request: QueryRequest, signal: AbortSignal): Promise<SnapshotData> {
    const { query, cell, dataset, unionDefaultGraph } = request;
    const isPlain =
      !cell &&
      !dataset &&
      !unionDefaultGraph &&
      typeof query === 'string' &&
      !/from|\\u/i.test(query);
    const scope = isPlain
      ? EACH_GRAPH
      : await this.engine.pool.run('scopeOfQuery', request, await this.reading(signal));
    return this.use(scope, signal, (closure) => closure.snapshot(signal));
  }

  /** A cell's knowledge, or the union, is its default graph. */
  async forGraph(target: Target, signal: AbortSignal): Promise<SnapshotData> {
    return this.use(await this.scopeOf(target, signal), signal, (closure) =>
      closure.snapshot(signal),
    );
  }

  forTable(signal: AbortSignal): Promise<SnapshotData> {
    return this.use(EACH_GRAPH, signal, (closure) => closure.snapshot(signal, { folded: true }));
  }

  why(text: string, options: WhyOptions): Promise<Derivation> {
    return this.asking(options, async (scope, { graph = 'default' }, signal) => {
      const triple = await this.engine.pool.run('parseTriple', text, await this.reading(signal));
      return this.use(scope, signal, (closure) => closure.ask('why', { triple, graph }, signal));
    });
  }

  contradictions(options: WhyOptions & { limit?: number }): Promise<Contradictions> {
    const limit = whole('limit', options.limit, 0, 1_000_000) ?? 100;
    return this.asking(options, (scope, { graph }, signal) =>
      this.use(scope, signal, (closure) => closure.ask('contradictions', { limit, graph }, signal)),
    );
  }

  private async asking<Result>(
    { graph, cell, signal, timeout }: WhyOptions,
    work: (scope: Scope, target: Target, signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    if (graph !== undefined && cell !== undefined)
      throw new QuadcubeError('invalid', 'Name a graph or a cell, not both.');
    if (this.engine.settings.unionDefaultGraph) graph ??= 'union';
    const target = {
      graph: graph === undefined || graph === 'union' ? graph : graphName(graph),
      cell: cell === undefined ? undefined : graphTerm(cell),
    };
    const deadline = new Deadline(signal, timeout);
    try {
      return await work(await this.scopeOf(target, deadline.signal), target, deadline.signal);
    } finally {
      deadline.lift();
    }
  }

  private async scopeOf({ graph, cell }: Target, signal: AbortSignal): Promise<Scope> {
    return this.engine.pool.run('scopeOfGraph', { graph, cell }, await this.reading(signal));
  }

  private followed(signal: AbortSignal): Promise<Followed> {
    return (this.found ??= this.find(signal));
  }

  private async reading(signal: AbortSignal) {
    return { snapshot: (await this.followed(signal)).snapshot, signal, limited: true };
  }

  private async use<Result>(
    scope: Scope,
    signal: AbortSignal,
    work: (closure: KeptClosure) => Promise<Result>,
  ) {
    return this.engine.closures.use(await this.followed(signal), { ...this.rules, ...scope }, work);
  }
}
