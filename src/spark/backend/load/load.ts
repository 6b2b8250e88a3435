/** One load of any number of documents, up to the snapshot that is to be committed. */
import { areArriving, type Sources } from '../../../formats/read/open-documents.js';
import type { Term } from '../../../rdf/term.js';
import { mergeWarnings, refuseWarnings, type Warning } from '../../../rdf/warnings.js';
import { patternOf } from '../../load/cluster-files.js';
import { Draft, summed } from '../../load/draft.js';
import { remoteFilesOf, remoteSource } from '../../load/table-files/remote-file.js';
import { readLines, type LineFile } from '../../load/read-lines.js';
import { text } from '../../sql/text.js';
import type { Changed, Staged } from '../../warehouse/change.js';
import { quadsIn } from '../../warehouse/graphs.js';
import { layoutOf } from '../../warehouse/layout.js';
import { assemble, countPredicates } from '../../warehouse/segments.js';
import { DEFAULT_GRAPH, SparkSnapshot } from '../../warehouse/snapshot.js';
import { FragmentQueue } from '../../../engine/write/fragment-queue.js';
import { graphName } from '../../../engine/graph-term.js';
import { GivenDefinition } from '../../../engine/load/tables/given-definition.js';
import { TableFiles } from '../../../engine/load/tables/table-files.js';
import { withTablePrefixes } from '../../../engine/load/tables/table-prefixes.js';
import { cubeInGraphRefusal, ownGraphsRefusal } from '../../../engine/load/load.js';
import type { LoadOptions } from '../../../engine/load/load-options.js';
import { DocumentReader } from '../../../engine/load/read-documents.js';
import type { SparkEngine } from '../engine.js';
import { hasGraph } from '../export.js';
import { findDocuments } from './find-documents.js';
import type { Lease } from '../lease.js';
import { loadInPhases } from './load-in-phases.js';
import { applyDocuments, mayAddFacts, tablesIn, type Documents } from './staged-documents.js';
import { Upload } from './upload.js';
import type { SparkLoadReport } from '../load-report.js';

type Report = Pick<SparkLoadReport, 'skipped' | 'problems' | 'repaired' | 'repairs'>;

export class SparkLoad {
  /** A term, or `default`. */
  private readonly target: Term | undefined;
  private readonly parts: Staged[] = [];
  private readonly report: Report = { skipped: 0, problems: [], repaired: 0, repairs: [] };
  private readonly prefixes: Record<string, string> = {};
  private readonly warnings: Warning[] = [];
  private readonly tables = new TableFiles();
  private documents: number;

  constructor(
    private readonly engine: SparkEngine,
    private readonly lease: Lease,
    private readonly options: LoadOptions,
  ) {
    this.target = options.graph === undefined ? undefined : graphName(options.graph);
    this.documents = lease.snapshot.data.documents;
  }

  async run(sources: Sources): Promise<Changed & Omit<SparkLoadReport, 'version'>> {
    const { engine, lease, options, target } = this;
    const { snapshot: current, workspace } = lease;
    const { cube } = options;
    if (cube !== undefined && this.named) throw cubeInGraphRefusal();
    if (cube !== undefined && cube !== 'auto')
      this.tables.given = await GivenDefinition.open(cube, engine.parsers(), workspace.signal);
    const { given } = this.tables;
    const remote = given ? await remoteFilesOf(given, workspace) : [];
    for (const some of given?.withFiles(sources) ?? [sources]) await this.read(some);
    const unread = remote.filter((path) => !this.tables.files.some(({ name }) => name === path));
    if (unread.length > 0) await this.read(unread.map(patternOf));
    this.warnings.push(...this.tables.warnings);
    if (options.strict) refuseWarnings(this.warnings);
    const added = await this.checkedQuads();
    const created = target !== undefined && !(await hasGraph(target, lease));

    const layout = layoutOf(engine.layout, current.data.layout);
    const replacesAll = options.replace && !target;
    const { data } = replacesAll ? SparkSnapshot.empty(layout) : current;
    const described = added ? await tablesIn(added, workspace) : [];
    const { prefixes } = withTablePrefixes({ ...data.prefixes, ...this.prefixes }, described);
    const base = new SparkSnapshot({ ...data, layout, prefixes, documents: this.documents })
      // A graph that is loaded exists, even without a triple.
      .withEmptyGraphs(target && !added ? [target] : []);
    const removed =
      options.replace && target && !created ? await stageGraph(target, lease) : undefined;
    const changed = (await this.hasPhases(base, added))
      ? await this.applyInPhases(base, { added, removed })
      : await applyDocuments(base, { added, removed }, workspace);
    if (replacesAll) changed.removed = current.size;
    if (options.strict) refuseWarnings(this.warnings);
    // Even a load that adds nothing brings the tables into the layout that was asked for.
    if (changed.added + changed.removed === 0)
      changed.snapshot = await assemble(changed.snapshot.data, workspace);
    return { ...changed, created, ...this.report, warnings: mergeWarnings(this.warnings) };
  }

  private get named(): Term | undefined {
    return this.target === DEFAULT_GRAPH ? undefined : this.target;
  }

  /** Whether it has tables or a cube, or may add facts to one. */
  private async hasPhases(base: SparkSnapshot, added: Staged | undefined): Promise<boolean> {
    if (this.options.cube !== undefined || this.tables.files.length > 0) return true;
    const { snapshot, workspace } = this.lease;
    return mayAddFacts(base, added, this.documents - snapshot.data.documents, workspace);
  }

  private applyInPhases(base: SparkSnapshot, documents: Documents): Promise<Changed> {
    const { engine, options, tables, named: graph, lease } = this;
    const { workspace } = lease;
    const draft = new Draft(base, workspace);
    const warn = (warning: Warning) => void this.warnings.push(warning);
    return loadInPhases({ engine, draft, workspace, graph, warn, options, tables }, documents);
  }

  private async read(sources: Sources): Promise<void> {
    if (areArriving(sources)) return this.upload(sources);
    const { workspace } = this.lease;
    const options = { ...this.options, limits: this.engine.settings.limits };
    const { direct, uploaded, unseen, passedOver, remoteTables, tables } = await findDocuments(
      [sources].flat(),
      options,
      workspace,
    );
    this.tables.passedOver.push(...tables);
    if (unseen.length > 0)
      this.engine.notify(
        `Spark cannot read ${some(unseen)}, so the data passes through this process.`,
      );
    if (passedOver.length > 0)
      this.engine.notify(
        `Passed over ${some(passedOver)}: name a file .nt or .nq, or set --input-format.`,
      );
    if (uploaded.length > 0) await this.upload(uploaded);
    for (const file of remoteTables)
      this.tables.files.push(await remoteSource(file, this.tables, options, workspace));
    if (direct.length > 0) await this.readOnCluster(direct);
  }

  private async upload(sources: Sources): Promise<void> {
    const { workspace } = this.lease;
    const pool = this.engine.parsers();
    const upload = new Upload(workspace);
    const reader: DocumentReader = new DocumentReader(
      { pool, settings: this.engine.settings },
      new FragmentQueue(pool.size, (fragment) =>
        upload.take(fragment).then(() => reader.recycle(fragment)),
      ),
      { ...this.options, signal: workspace.signal },
      this.documents,
      this.tables,
    );
    await reader.read(sources, this.named);
    this.parts.push(await upload.finish());
    this.documents = reader.documents;
    Object.assign(this.prefixes, reader.prefixes);
    this.note(reader);
    this.warnings.push(...reader.warnings);
  }

  private async readOnCluster(files: LineFile[]): Promise<void> {
    const { workspace } = this.lease;
    const { target: graph = DEFAULT_GRAPH, documents } = this;
    const { lenient = false } = this.options;
    const { quads, warnings, leniency } = await readLines(
      files,
      { graph, lenient, documents },
      workspace,
    );
    this.parts.push({ quads, counts: await countPredicates(quads, workspace) });
    this.documents += files.length;
    this.warnings.push(...warnings);
    if (leniency) this.note(leniency);
  }

  private note({ skipped, problems, repaired, repairs }: Report): void {
    this.report.skipped += skipped;
    this.report.problems.push(...problems);
    this.report.repaired += repaired;
    this.report.repairs.push(...repairs);
  }

  private async checkedQuads(): Promise<Staged | undefined> {
    const { parts, target } = this;
    const counts = summed(parts.map((part) => part.counts));
    if (counts.size === 0) return undefined;
    const quads = parts.map((part) => part.quads).join(' UNION ALL ');
    if (target !== undefined) {
      const strays = `SELECT 1 FROM (${quads}) WHERE g <> ${text(target)} LIMIT 1`;
      if ((await this.lease.workspace.rows(strays)).length > 0) throw ownGraphsRefusal();
    }
    return { quads, counts };
  }
}

const some = ([first, ...more]: string[]) =>
  more.length > 0 ? `${first} and ${more.length} more` : first;

async function stageGraph(graph: string, { snapshot, workspace }: Lease): Promise<Staged> {
  const quads = quadsIn(snapshot, graph);
  return { quads, counts: await countPredicates(quads, workspace) };
}
