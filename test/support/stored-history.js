/**
 * Drives a `DataFolder` as the database does, and knows which states each dataset may be found in.
 * A state is the list of changes that led to it. Its snapshot has a quad for each.
 */
import { applyFragments } from '#dist/store/change/apply.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { DataFolder } from '#dist/store/disk/data-folder.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';

export const FOLDER = '/somewhere/data';

/** The snapshot with one more quad, in a slice of its own. */
export function withChange(data, change) {
  const base = new Snapshot(data);
  const builder = new FragmentBuilder(base.dictionary.fork());
  const terms = [`<urn:s>`, `<urn:${change}>`, `"${change}"`];
  builder.added.push(...terms.map((term) => builder.dictionary.intern(term)), 0);
  return applyFragments(base, [builder.finish()]).snapshot;
}

export function changesIn({ snapshot, records }) {
  const { dictionary, tensor } = new Snapshot(snapshot);
  const objects = [...tensor.slices()].map((slice) => slice.bySubject[0].objects[0]);
  return [
    ...objects.map((id) => dictionary.term(id).slice(1, -1)),
    ...records.map((record) => Buffer.from(record).toString().trim()),
  ];
}

/** Each dataset's state as text, by name. */
export function statesOf(datasets) {
  const entries = [...datasets].map(([name, stored]) => [
    name,
    `${stored.sequence + stored.records.length}: ${changesIn(stored)}`,
  ]);
  return Object.fromEntries(entries);
}

export async function statesOn(files, path = FOLDER) {
  const { folder, datasets } = await DataFolder.open(path, { files });
  await folder.close();
  return statesOf(datasets);
}

export function assertAllowed(states, allowed, when) {
  for (const name of Object.keys({ ...states, ...allowed })) {
    const choices = allowed[name] ?? [undefined];
    assert.ok(
      choices.includes(states[name]),
      `${when}: ${name} is ${states[name]}, not ${choices}`,
    );
  }
}

const NEW = { sequence: 0, changes: [], snapshot: EMPTY_SNAPSHOT };
const textOf = (state) => state && `${state.sequence}: ${state.changes}`;
const snapshots = new WeakMap();

export class History {
  /** The newest acknowledged state of each dataset. */
  acknowledged = new Map();
  errors = [];
  /** Writes that may or may not be on the disk. */
  #undecided = new Set();
  #changes = 0;

  async open(files, options) {
    ({ folder: this.folder } = await DataFolder.open(FOLDER, { files, ...options }));
    return this;
  }

  /** What a crash at this moment may leave of each dataset. Undefined stands for its absence. */
  allowed() {
    const allowed = {};
    for (const [name, state] of this.acknowledged) allowed[name] = [textOf(state)];
    for (const { name, state } of this.#undecided) {
      (allowed[name] ??= [undefined]).push(textOf(state));
    }
    return allowed;
  }

  /** Changes that do not wait for each other. Between them comes `pause`, if given. */
  async append(name, count = 1, pause = undefined) {
    let state = this.acknowledged.get(name);
    const failures = this.errors.length;
    const writes = [];
    while (state && writes.length < count && this.errors.length === failures) {
      const { sequence, changes } = (state = this.#after(state));
      const record = Buffer.from(changes.at(-1).padEnd(sequence * 7));
      writes.push(this.#track(name, state, this.folder.append(name, sequence, record)));
      if (pause) await pause();
    }
    await Promise.all(writes);
  }

  /** A change made by a checkpoint. It creates the dataset if need be, from the state of `source`. */
  bulk(name, source = name) {
    const state = this.#after(this.acknowledged.get(source) ?? NEW);
    return this.#track(name, state, this.folder.checkpoint(name, state.sequence, state.snapshot));
  }

  /** A checkpoint of a state that is durable already. */
  async background(name, state = this.acknowledged.get(name)) {
    if (!state) return;
    await this.folder
      .checkpoint(name, state.sequence, state.snapshot)
      .catch((error) => this.errors.push(error));
  }

  drop(name) {
    return this.#track(name, undefined, this.folder.drop(name));
  }

  #after({ sequence, changes, snapshot }) {
    const change = `c${++this.#changes}`;
    // Most runs of a story make the same snapshots.
    if (!snapshots.has(snapshot)) snapshots.set(snapshot, {});
    const next = (snapshots.get(snapshot)[change] ??= withChange(snapshot, change));
    return { sequence: sequence + 1, changes: [...changes, change], snapshot: next };
  }

  async #track(name, state, promise) {
    const write = { name, state };
    this.#undecided.add(write);
    try {
      await promise;
      if (state) this.acknowledged.set(name, state);
      else this.acknowledged.delete(name);
    } catch (error) {
      this.errors.push(error);
      if (/may or may not/.test(error.message)) return;
    }
    this.#undecided.delete(write);
  }
}
