import type { Engine } from '../../../engine/engine.js';
import { typeTable, type ReadTableOptions } from '../../../engine/load/read-table.js';
import { FileReading } from '../../../engine/load/tables/file-reading.js';
import type { TableSource } from '../../../engine/load/tables/table-files.js';
import { countTexts, type Table, type TableSettings } from '../../../formats/tables/table.js';
import { MOST_CELLS } from '../../../formats/tables/unnamed-totals.js';
import type { Warning } from '../../../rdf/warnings.js';
import { thresholds } from '../../../runtime/thresholds.js';
import type { Workspace } from '../../workspace.js';
import { sampledGuess } from '../sample.js';
import { isOnCluster, type ClusterTable } from '../tables/file-cells.js';
import { csvLines, csvRows } from './csv-rows.js';
import { digestOf, tableOf } from './digest.js';
import { parquetRows } from './parquet-rows.js';
import { Untrusted, type RawRows, type SeenFile } from './raw-rows.js';
import { requireFetchable } from './remote-file.js';
import { fetchRows, requirePlainRows } from './some-rows.js';
import { requireUsualValues, typedCells } from './typed-cells.js';

export interface OnCluster {
  file: SeenFile;
  workspace: Workspace;
  notify: (message: string) => void;
}

/**
 * A file that the executors read. The embedded reader decides its types and warnings from a digest. If
 * anything in it might come out otherwise, that reader reads all of it instead.
 */
export class ClusterReading extends FileReading {
  /** What has been worked out, by the settings that it depends on. Copies share it. */
  private readonly steps = new Map<string, Promise<unknown>>();
  private readonly said = new Set<string>();
  /** Set if only a sample is read. */
  private warn: ((warning: Warning) => void) | undefined;

  constructor(
    engine: Pick<Engine, 'pool' | 'settings'>,
    source: TableSource,
    private readonly cluster: OnCluster,
  ) {
    super(engine, source, cluster.workspace.signal);
  }

  /** One that gives whole rows, for a cube to be guessed from. */
  sampled(warn: (warning: Warning) => void): FileReading {
    if (this.last && !isOnCluster(this.last.table)) return this;
    return Object.assign(this.copy(), { warn, last: undefined });
  }

  protected override async readAnew(
    settings: TableSettings,
    options: ReadTableOptions,
  ): Promise<Table> {
    let isTold = false;
    const onHeaders = (headers: string[]) => {
      if (!isTold) options.onHeaders?.(headers);
      isTold = true;
    };
    try {
      return await this.readOnCluster(settings, { ...options, onHeaders });
    } catch (error) {
      if (!(error instanceof Untrusted)) throw error;
      requireFetchable(this.source, error.message);
      const table = await super.readAnew(settings, { ...options, onHeaders });
      this.say(`${this.source.name} passes through this process, since ${error.message}.`);
      return table;
    }
  }

  private async readOnCluster(settings: TableSettings, options: ReadTableOptions): Promise<Table> {
    const { workspace } = this.cluster;
    const { name } = this.source;
    const { separator, missing = [] } = settings;
    const file = await this.once(['rows', separator], () => this.split(separator));
    if (file.rows * file.columns.length <= MOST_CELLS) throw new Untrusted('it has few cells');
    const typing = { pool: this.engine.pool, name, settings, signal: this.signal };
    if (this.warn)
      return typeTable(typing, await this.sampleOf(file), { ...options, hasTotals: false });

    const digest = await this.once(['digest', separator, missing], async () => {
      const found = await digestOf(
        file,
        missing.map((word) => word.trim()),
        workspace,
      );
      await requirePlainRows(file, found, workspace);
      return found;
    });
    const { table: raw, places } = tableOf(file, digest.cells);
    const written = raw.columns.flatMap(({ header, values }, c) =>
      header === '' && countTexts(values) === 0 ? [] : c,
    );
    const table = await typeTable(typing, raw, { ...options, hasTotals: false });
    const typed = { file, digest, places, written };
    requireUsualValues(typed, table, settings);
    const cellsOf: ClusterTable['cellsOf'] = (final, keyTypes) => {
      this.say(`The executors read ${name}.`);
      return typedCells(typed, final, keyTypes, workspace);
    };
    return Object.assign(table, { cellsOf });
  }

  private async split(separator: string | undefined): Promise<RawRows> {
    const { file, workspace } = this.cluster;
    const { name, format } = this.source;
    if (format === 'parquet') {
      if (separator !== undefined) throw new Untrusted('its table has a "separator"');
      return parquetRows(name, file, workspace);
    }
    const lines = await this.once(['lines'], () => csvLines(file, workspace));
    return csvRows(name, lines, { separator, limits: this.engine.settings.limits }, workspace);
  }

  /** Rows at even distances, or all. */
  private sampleOf(file: RawRows) {
    const step = Math.ceil((file.rows * file.columns.length) / thresholds.guessedCells);
    const numbers = Array.from({ length: Math.ceil(file.rows / step) }, (_, i) => 1 + i * step);
    if (step > 1)
      this.warn?.(sampledGuess(file.name, `${numbers.length} of its ${file.rows} rows`));
    return fetchRows(file, numbers, `(n - 1) % ${step} = 0`, this.cluster.workspace);
  }

  private once<T>(settings: unknown[], work: () => Promise<T>): Promise<T> {
    const key = JSON.stringify(settings);
    if (!this.steps.has(key)) this.steps.set(key, work());
    return this.steps.get(key) as Promise<T>;
  }

  private say(message: string): void {
    if (!this.said.has(message)) this.cluster.notify(message);
    this.said.add(message);
  }
}
