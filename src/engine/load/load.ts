import type { Sources } from '../../formats/read/open-documents.js';
import type { TableDescription } from '../../formats/tables/description.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Term } from '../../rdf/term.js';
import { mergeWarnings, refuseWarnings, type Warning } from '../../rdf/warnings.js';
import type { Committed } from '../../store/change/apply.js';
import {
  FragmentBuilder,
  NOWHERE,
  ownBuffers,
  type Fragment,
} from '../../store/change/fragment.js';
import { differs } from '../../store/placement/place.js';
import { thresholds } from '../../runtime/thresholds.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { kindOf, type PlacementKind } from '../../store/placement/placement.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { EMPTY_SNAPSHOT, Snapshot, type SnapshotData } from '../../store/snapshot.js';
import { TermTable } from '../../store/dictionary/term-table.js';
import { Commit } from '../write/commit.js';
import type { Engine } from '../engine.js';
import { finishLoad, placementFor } from './finish-load.js';
import { FragmentQueue } from '../write/fragment-queue.js';
import { graphName } from '../graph-term.js';
import { DocumentReader } from './read-documents.js';
import { hasDefinition, statesDefinition } from './tables/has-definition.js';
import { TableFiles } from './tables/table-files.js';
import { descriptionsIn, withTablePrefixes } from './tables/table-prefixes.js';
import { outcomeOf, type Updated } from '../write/update.js';
import type { Written } from '../write/writer.js';
import type { LoadOptions, LoadReport } from './load-options.js';
import { newPrefixes } from '../../store/delta/noted-snapshot.js';
import { WORTH_COLLECTING } from '../pool/reclaimer.js';

type BuildNotes = Pick<SnapshotData, 'documents' | 'prefixes'>;

/** Each fragment of a commit has a cost, so those of small documents are merged, this many at a time. */
const [SMALL_FRAGMENT, MOST_HELD] = [2048, 256];

/** One load of any number of documents. A small one joins the delta; a large one builds slices. */
export class Load {
  /** An IRI, or the word `default`. */
  private readonly target: Term | undefined;
  private readonly named: Term | undefined;
  private readonly replacesAll: boolean;
  private readonly reader: DocumentReader;
  private readonly tables = new TableFiles();
  /** What the documents say of tables, as an export does. */
  private readonly described: TableDescription[] = [];
  private hasDefaultTriples = false;
  private bringsDefinition = false;
  private readonly held: Fragment[] = [];
  private quads = 0;
  private commit: Commit | undefined;

  constructor(
    private readonly engine: Pick<Engine, 'pool' | 'settings'>,
    private readonly current: SnapshotData,
    private readonly folded: () => Promise<SnapshotData>,
    private readonly options: LoadOptions,
  ) {
    this.target = options.graph === undefined ? undefined : graphName(options.graph);
    this.named = this.target === 'default' ? undefined : this.target;
    this.replacesAll = !this.target && options.replace === true;
    const fragments = new FragmentQueue(engine.pool.size, (fragment) => this.take(fragment));
    this.reader = new DocumentReader(engine, fragments, options, current.documents, this.tables);
    if (options.cube !== undefined && this.named) throw cubeInGraphRefusal();
  }

  async run(sources: Sources): Promise<Written & { report: Omit<LoadReport, 'version'> }> {
    const { reader, current, named, tables, options } = this;
    const { cube } = options;
    const given =
      cube === undefined || cube === 'auto'
        ? undefined
        : await (
            await import('./tables/given-definition.js')
          ).GivenDefinition.open(cube, this.engine.pool, options.signal);
    tables.given = given;
    for (const some of given?.withFiles(sources) ?? [sources]) await reader.read(some, named);

    const { skipped, problems, repaired, repairs } = reader;
    const created = named !== undefined && !new Snapshot(current).hasGraph(named);
    const found = [...reader.warnings, ...tables.warnings];
    const { added, removed, ...written } = await this.write(found);
    const warnings = mergeWarnings(found);
    if (options.strict) refuseWarnings(warnings);
    const report = { added, removed, created, skipped, problems, repaired, repairs, warnings };
    return { ...written, report };
  }

  private write(warnings: Warning[]): Promise<Updated> {
    const { current, options, reader } = this;
    // One document that holds a cube is that cube, as it was exported.
    const addsToExport = this.bringsDefinition && reader.documents > current.documents + 1;
    const mayAddFacts =
      this.hasDefaultTriples && (addsToExport || (!this.replacesAll && hasDefinition(current)));
    if (mayAddFacts || options.cube !== undefined || this.tables.files.length > 0)
      return this.buildInPhases(this.notes(), warnings);
    const isSmall =
      this.quads <= thresholds.deltaQuads &&
      !this.replacesAll &&
      current.tensor.size > 0 &&
      (options.replace || this.placementKind === kindOf(current.tensor));
    return isSmall ? this.delta() : this.build(this.notes());
  }

  /** With all the dataset's prefixes, which a small load has no need to copy. */
  private notes(): BuildNotes {
    const { documents, prefixes: read } = this.reader;
    const prefixes = { ...(!this.replacesAll && this.current.prefixes), ...read };
    return { documents, prefixes: withTablePrefixes(prefixes, this.described).prefixes };
  }

  /** A dataset keeps its own, unless the setting names the other. */
  private get placementKind(): PlacementKind {
    return this.engine.settings.placement ?? kindOf(this.current.tensor);
  }

  private async take(fragment: Fragment): Promise<void> {
    this.checkGraphs(fragment);
    this.described.push(...descriptionsIn(fragment));
    this.bringsDefinition ||= statesDefinition(fragment);
    this.hasDefaultTriples ||= fragment.added.columns[2].includes(DEFAULT_GRAPH);
    const size = fragment.added.columns[0].length;
    this.quads += size;
    const isLarge = this.quads > thresholds.deltaQuads;
    if (isLarge && size > SMALL_FRAGMENT) {
      await (await this.stageHeld()).stage(fragment);
      return this.reader.recycle(fragment);
    }
    if (this.held.push(fragment) < MOST_HELD) return;
    if (isLarge) await this.stageHeld();
    else this.held.push(await this.mergeHeld());
  }

  private async mergeHeld(): Promise<Fragment> {
    const fragments = this.held.splice(0);
    if (fragments.length === 1) return fragments[0];
    const options = { signal: this.options.signal, transfer: fragments.flatMap(ownBuffers) };
    const merged = await this.engine.pool.run('mergeFragments', fragments, options);
    for (const fragment of fragments) this.reader.recycle(fragment);
    return merged;
  }

  private checkGraphs({ terms, added }: Fragment): void {
    if (!this.target) return;
    const expected = this.named
      ? new Dictionary([new TermTable(terms)]).find(this.named)
      : DEFAULT_GRAPH;
    if (added.columns[2].every((graph) => graph === expected)) return;
    throw ownGraphsRefusal();
  }

  private async stageHeld(): Promise<Commit> {
    if (!this.commit) {
      const base = this.replacesAll
        ? { ...EMPTY_SNAPSHOT, origin: this.current.origin }
        : await this.folded();
      this.commit = new Commit(this.engine.pool, base, this.options.signal);
    }
    if (this.held.length > 0) await this.commit.stage(await this.mergeHeld());
    return this.commit;
  }

  private async delta() {
    const { current, held: fragments, target } = this;
    const { documents, prefixes } = this.described.length > 0 ? this.notes() : this.reader;
    const input = {
      fragments,
      target,
      replace: this.options.replace ?? false,
      notes: { documents, addPrefixes: newPrefixes(current, prefixes) },
    };
    return outcomeOf(
      await this.engine.pool.run('addFragments', input, {
        snapshot: current,
        signal: this.options.signal,
      }),
      current,
    );
  }

  private async build(notes: BuildNotes): Promise<Updated> {
    const { base, snapshot, ...counts } = await this.commitDocuments(!this.options.replace);
    return this.finish(base, { ...counts, snapshot: { ...snapshot, ...notes } });
  }

  private async buildInPhases(notes: BuildNotes, warnings: Warning[]): Promise<Updated> {
    const { engine, options, named: graph, placementKind } = this;
    const { loadInPhases } = await import('./tables/load-in-phases.js');
    const { base, snapshot } = await this.commitDocuments(false);
    const load = { engine, options, graph, warnings, placementKind };
    const built = await loadInPhases(load, this.tables, base, { ...snapshot, ...notes });
    const isNews =
      built.added + built.removed > 0 ||
      JSON.stringify(built.snapshot.prefixes) !== JSON.stringify(base.prefixes) ||
      differs(placementFor(engine.settings, base.tensor), base.tensor);
    if (isNews || options.replace || graph) return this.finish(base, built);
    return { added: 0, removed: 0, change: undefined };
  }

  /** An empty dataset may always get another placement. */
  private async commitDocuments(mayReshard: boolean): Promise<Committed & { base: SnapshotData }> {
    const commit = await this.stageHeld();
    this.commit = undefined;
    this.reader.release();
    if (this.quads > WORTH_COLLECTING) await this.engine.pool.reclaimer.now();
    if (this.target && this.options.replace) {
      const clearing = new FragmentBuilder(new Dictionary());
      clearing.move(this.named ? clearing.dictionary.intern(this.named) : DEFAULT_GRAPH, NOWHERE);
      await commit.stage(clearing.finish());
    }
    const { base } = commit;
    const isFree = mayReshard || base.tensor.size === 0;
    const choice = isFree
      ? placementFor(this.engine.settings, base.tensor, this.quads, this.placementKind)
      : undefined;
    return { ...(await commit.finish(choice)), base };
  }

  private async finish(
    base: SnapshotData,
    { snapshot, added, removed }: Committed,
  ): Promise<Updated> {
    return {
      snapshot: await finishLoad(this.engine, base, snapshot, this.named, this.options.signal),
      added,
      removed: this.replacesAll ? new Snapshot(this.current).tensor.size : removed,
    };
  }
}

export function cubeInGraphRefusal(): QuadcubeError {
  const problem = 'A cube has graphs of its own, so it cannot be loaded into one graph.';
  return new QuadcubeError('invalid', problem);
}

export function ownGraphsRefusal(): QuadcubeError {
  return new QuadcubeError(
    'invalid',
    'The data names graphs of its own, so it cannot be loaded into one graph.',
  );
}
