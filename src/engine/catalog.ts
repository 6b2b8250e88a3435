import { QuadcubeError } from '../runtime/errors.js';
import { fromStored, toStored, type DatasetSettings } from '../store/dataset-settings.js';
import { decodeRecords } from '../store/disk/log/records.js';
import type { Stored } from '../store/disk/data-folder.js';
import { EMPTY_SNAPSHOT, type SnapshotData } from '../store/snapshot.js';
import { Turns } from '../runtime/turns.js';
import { Lineage } from './live/lineage.js';
import {
  checkWrite,
  type CreateOptions,
  type DropOptions,
  type WriteOptions,
} from './write/write-options.js';
import { missingDataset, withNewOrigin, Writer, type WriterContext } from './write/writer.js';

export const DEFAULT_DATASET = 'default';

/** The datasets, by name. */
export class Catalog {
  private readonly writers = new Map<string, Writer>();
  /** Each name's creations and drops happen one after another. */
  private readonly turns = new Map<string, Turns>();
  readonly lineage = new Lineage(this.writers);
  /** Told of each dataset that was dropped or replaced. */
  onRemoval: (name: string) => void = () => {};

  private constructor(private readonly context: WriterContext) {}

  static async open(context: WriterContext, stored: ReadonlyMap<string, Stored>): Promise<Catalog> {
    const catalog = new Catalog(context);
    for (const [name, { snapshot, sequence, records }] of stored) {
      const changes = decodeRecords(name, snapshot, records);
      catalog.writers.set(name, new Writer(context, name, snapshot, sequence, changes));
    }
    if (stored.has(DEFAULT_DATASET)) return catalog;
    if (context.folder?.isOutdated) {
      // The default dataset is missing if the folder's first opening was cut off. Storing it now
      // would upgrade the folder, though nothing may ever be written.
      const writer = new Writer(context, DEFAULT_DATASET, withNewOrigin(EMPTY_SNAPSHOT), 0);
      writer.isUnstored = true;
      catalog.writers.set(DEFAULT_DATASET, writer);
    } else await catalog.create(DEFAULT_DATASET, EMPTY_SNAPSHOT, {});
    return catalog;
  }

  get names(): string[] {
    return [...this.writers.keys()].sort();
  }

  writer(name: string): Writer {
    const writer = this.writers.get(name);
    if (!writer) throw missingDataset(name);
    return writer;
  }

  /** Throws unless `create` would succeed now. `source` is that of a live result. */
  checkCreatable(name: string, options: CreateOptions, source?: string): void {
    if (source !== undefined) this.lineage.checkNoCircle(name, source);
    checkCreatable(name, this.writers.has(name), options.replace ?? false);
    this.lineage.checkUnneeded(name, options);
  }

  /** `content` has no delta. The dataset has the settings that are given here, and no others. */
  create(
    name: string,
    content: SnapshotData,
    options: CreateOptions,
    given: DatasetSettings = {},
  ): Promise<void> {
    const source = given.live?.source;
    return this.inTurn(name, options, async () => {
      this.checkCreatable(name, options, source);
      if (source !== undefined && (!this.writers.has(source) || this.turns.has(source)))
        throw new QuadcubeError(
          'conflict',
          `The dataset "${source}" was dropped or replaced while the job ran.`,
        );
      await this.lineage.linking(name, source, () => this.store(name, content, options, given));
    });
  }

  /** The default dataset always exists, so dropping it empties it. */
  drop(name: string, options: DropOptions): Promise<void> {
    if (name === DEFAULT_DATASET)
      return this.create(name, EMPTY_SNAPSHOT, { ...options, replace: true });
    const { lineage } = this;
    return this.inTurn(name, options, async () => {
      const writer = this.writer(name);
      lineage.checkUnneeded(name, options);
      const dependents = lineage.dependentsOf(name);
      if (dependents.length > 0) checkWrite(name, options, lineage.versionOf(name));
      // In this order, no crash leaves a live result that would follow the next dataset of this name.
      for (const dependent of dependents) await this.cutOff(dependent, name);
      await writer.drop(lineage.forWriter(name, options));
      this.writers.delete(name);
      this.onRemoval(name);
    });
  }

  /** Waits until every change so far is either durable or lost. */
  async settle(): Promise<void> {
    await Promise.all(Array.from(this.writers.values(), (writer) => writer.settle()));
  }

  private async store(
    name: string,
    content: SnapshotData,
    options: CreateOptions,
    given: DatasetSettings,
  ): Promise<void> {
    const settings = toStored(given);
    const snapshot = { ...withNewOrigin(content), settings };
    const existing = this.writers.get(name);
    if (existing) {
      await existing.write(
        () => Promise.resolve({ snapshot, settings }),
        this.lineage.forWriter(name, options),
      );
      return this.onRemoval(name);
    }
    checkWrite(name, options, undefined);
    // Only a dataset that nothing was ever written to is in state 0.
    const sequence = content === EMPTY_SNAPSHOT ? 0 : 1;
    await this.context.folder?.checkpoint(name, sequence, snapshot);
    this.writers.set(name, new Writer(this.context, name, snapshot, sequence));
  }

  private cutOff(name: string, source: string): Promise<void> {
    return this.inTurn(name, {}, async () => {
      if (this.lineage.settingsOf(name)?.source !== source) return;
      await this.writer(name).write((current) => {
        const { live, ...others } = fromStored(current.settings);
        const settings = toStored({ ...others, live: { ...live!, sourceDropped: true } });
        return Promise.resolve({ change: { quads: [], settings } });
      }, {});
      this.onRemoval(name);
    });
  }

  private async inTurn(
    name: string,
    { signal }: WriteOptions,
    work: () => Promise<void>,
  ): Promise<void> {
    const turns = this.turns.get(name) ?? new Turns();
    this.turns.set(name, turns);
    try {
      await turns.take(work, signal);
    } finally {
      if (turns.waiting < 0 && this.turns.get(name) === turns) this.turns.delete(name);
    }
  }
}

export function checkCreatable(name: string, exists: boolean, replace: boolean): void {
  if (!/^[A-Za-z0-9][\w.-]{0,63}$/.test(name)) {
    const rule = 'up to 64 letters, digits, ".", "_" and "-", starting with a letter or digit';
    throw new QuadcubeError(
      'invalid',
      `${JSON.stringify(name)} cannot name a dataset: use ${rule}.`,
    );
  }
  if (exists && !replace) {
    throw new QuadcubeError(
      'conflict',
      `The dataset "${name}" exists. Set replace=true to overwrite it.`,
    );
  }
}
