import type { Term } from '../../rdf/term.js';
import { text } from '../sql/text.js';
import {
  alsoIn,
  applyChange,
  applyStaged,
  type Changed,
  type Staged,
} from '../warehouse/change.js';
import { graphExists, quadsIn } from '../warehouse/graphs.js';
import { countPredicates } from '../warehouse/segments.js';
import { DEFAULT_GRAPH, MOST_EMPTY_GRAPHS, SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';

/**
 * The state that an update works on. Each operation gives it a new snapshot, whose tables are the
 * workspace's, so nothing outside sees any until the last is committed. A graph's name is a term,
 * or `default`.
 */
export class SparkTransaction implements Changed {
  added = 0;
  removed = 0;

  constructor(
    public snapshot: SparkSnapshot,
    readonly workspace: Workspace,
  ) {}

  hasGraph(name: Term): Promise<boolean> {
    return graphExists(name, this.snapshot, this.workspace);
  }

  /** Makes the graph exist, if it does not. */
  async create(name: Term): Promise<void> {
    if (!(await this.hasGraph(name))) this.snapshot = this.snapshot.withEmptyGraphs([name]);
  }

  /** Removes, and then adds. Either may repeat a quad, or name one for which it makes no difference. */
  async change({ added, removed: asked }: { added?: Staged; removed?: Staged }): Promise<void> {
    const { snapshot, workspace } = this;
    const removed = asked && (await this.stored(asked));
    if (!removed && !added?.counts.size) return;
    const changed = await applyStaged(snapshot, { added, removed }, workspace);
    // A quad that is removed and added again counts as both.
    const stayed =
      [...(removed?.counts.values() ?? [])].reduce((a, b) => a + b, 0) - changed.removed;
    this.adopt({ ...changed, added: changed.added + stayed, removed: changed.removed + stayed });
  }

  /** `target` is a name, or the word `named` or `all`. */
  async clear(target: string, keepsGraphs: boolean): Promise<void> {
    const { snapshot, workspace } = this;
    const isSeveral = target === 'named' || target === 'all';
    const named = `SELECT DISTINCT g FROM ${snapshot.quads()} WHERE g <> ${text(DEFAULT_GRAPH)}`;
    let names = isSeveral ? snapshot.emptyGraphs : [target];
    if (isSeveral && keepsGraphs && snapshot.namedGraphs > 0) {
      const rows = await workspace.rows<{ g: Term }>(`${named} LIMIT ${MOST_EMPTY_GRAPHS + 1}`);
      names = rows.map(({ g }) => g);
    }
    if (target === 'all' && snapshot.size > 0) {
      const emptied = new SparkSnapshot({ ...snapshot.data, segments: [], namedGraphs: 0 });
      this.adopt({ snapshot: emptied, added: 0, removed: snapshot.size });
    } else if (target === 'named' && snapshot.namedGraphs > 0) {
      const removedIf = `g <> ${text(DEFAULT_GRAPH)}`;
      this.adopt(await applyChange(snapshot, { removedIf }, workspace));
    } else if (!isSeveral) {
      await this.moveGraph(target, []);
    }
    this.snapshot = this.snapshot.withEmptyGraphs(
      keepsGraphs ? names : [],
      keepsGraphs ? [] : names,
    );
  }

  /** Adds the triples of one graph to another. */
  async copy(source: Term, target: Term): Promise<void> {
    const added = `SELECT s, p, o, ${text(target)} AS g FROM (${quadsIn(this.snapshot, source)})`;
    this.adopt(await applyChange(this.snapshot, { added }, this.workspace));
  }

  /** Gives a graph's triples to one that has none. */
  async rename(source: Term, target: Term): Promise<void> {
    await this.moveGraph(source, [target]);
    this.snapshot = this.snapshot.withEmptyGraphs([], [source]);
  }

  private async moveGraph(source: Term, targets: Term[]): Promise<void> {
    const change = { graphs: { moves: new Map([[source, targets]]) } };
    this.adopt(await applyChange(this.snapshot, change, this.workspace));
  }

  /** Those of the quads that the snapshot has, each once. Undefined if there are none. */
  private async stored({ quads, counts }: Staged): Promise<Staged | undefined> {
    const { snapshot, workspace } = this;
    const predicates = [...counts.keys()].filter((predicate) => snapshot.predicates.has(predicate));
    if (predicates.length === 0) return undefined;
    const found = alsoIn(`SELECT * FROM ${snapshot.quads(predicates)}`, quads);
    const stored = `SELECT * FROM ${await workspace.materialize(found)}`;
    const staged = { quads: stored, counts: await countPredicates(stored, workspace) };
    return staged.counts.size > 0 ? staged : undefined;
  }

  private adopt({ snapshot, added, removed }: Changed): void {
    this.snapshot = snapshot;
    this.added += added;
    this.removed += removed;
  }
}
