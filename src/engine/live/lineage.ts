/** Which dataset is a live result of which, and what that forbids. */
import { hash } from 'node:crypto';
import { QuadcubeError } from '../../runtime/errors.js';
import type { LiveSettings } from '../../store/dataset-settings.js';
import type { SnapshotData } from '../../store/snapshot.js';
import { checkWrite, type DropOptions } from '../write/write-options.js';
import type { Writer } from '../write/writer.js';

export class Lineage {
  /** The sources of the live results that are being stored. */
  private readonly arriving = new Map<string, string>();

  constructor(private readonly writers: ReadonlyMap<string, Writer>) {}

  /** Undefined for an ordinary dataset. */
  settingsOf(name: string): LiveSettings | undefined {
    return this.writers.get(name)?.snapshot.settings?.live;
  }

  /** A live result's source, the source of that, and so on. */
  ancestorsOf(name: string): string[] {
    const names = new Set<string>();
    for (let at = this.sourceOf(name); at !== undefined && !names.has(at); at = this.sourceOf(at))
      names.add(at);
    return [...names];
  }

  dependentsOf(source: string): string[] {
    const names = new Set([...this.writers.keys(), ...this.arriving.keys()]);
    const depends = (name: string) =>
      [this.sourceOf(name), this.arriving.get(name)].includes(source);
    return [...names].filter(depends).sort();
  }

  /** That of a live result follows from its source's, so it is known without recomputing. */
  versionOf(name: string): string {
    const own = (each: string) => this.writers.get(each)?.version ?? '';
    if (!this.settingsOf(name)) return own(name);
    return [name, ...this.ancestorsOf(name)]
      .map(own)
      .reduceRight((source, version) => liveVersion(version, source));
  }

  /** The same options, for the writer of `name`, whose own version is not that of a live result. */
  forWriter(name: string, options: DropOptions): DropOptions {
    if (!this.settingsOf(name)) return options;
    const check = () => checkWrite(name, options, this.versionOf(name));
    return { signal: options.signal, condition: { check } };
  }

  /** Throws if `name` would become a live result of itself. */
  checkNoCircle(name: string, source: string): void {
    const reached = new Set([source]);
    for (const at of reached)
      for (const next of [this.sourceOf(at), this.arriving.get(at)]) if (next) reached.add(next);
    if (reached.has(name))
      throw new QuadcubeError(
        'conflict',
        `"${name}" cannot be a live result of itself, nor of one of its own live results.`,
      );
  }

  /** Throws unless the dataset has no live results, or the options force the matter. */
  checkUnneeded(name: string, options: DropOptions): void {
    const { force, mayName = () => true } = options;
    const dependents = force ? [] : this.dependentsOf(name);
    if (dependents.length === 0) return;
    const named = dependents.filter(mayName).map((each) => `"${each}"`);
    const count = dependents.length === 1 ? 'a live result' : `${dependents.length} live results`;
    const list =
      named.length === 0
        ? ''
        : `${named.length < dependents.length ? ', among them' : ':'} ${named.join(', ')}`;
    const advice = 'Drop what depends on it first, or set force=true.';
    throw new QuadcubeError(
      'conflict',
      `The dataset "${name}" is the source of ${count}${list}. ${advice}`,
    );
  }

  /** While `store` runs, `name` counts as a live result of `source` already. */
  async linking(
    name: string,
    source: string | undefined,
    store: () => Promise<void>,
  ): Promise<void> {
    if (source !== undefined) this.arriving.set(name, source);
    await store().finally(() => this.arriving.delete(name));
  }

  private sourceOf(name: string): string | undefined {
    const live = this.settingsOf(name);
    return live?.sourceDropped ? undefined : live?.source;
  }
}

/** A hash, since a reader of the result is not to learn anything from the source's version. */
export const liveVersion = (own: string, source: string): string =>
  hash('sha256', `${own} ${source}`).slice(0, 24);

/** `snapshot` is the state that a write is about to change. */
export function refuseIfLive(name: string, snapshot: SnapshotData): void {
  if (!snapshot.settings?.live) return;
  const advice = 'Write to its source, or make an ordinary dataset of it with "into".';
  throw new QuadcubeError(
    'forbidden',
    `The dataset "${name}" is a live result, and so is read-only. ${advice}`,
  );
}
