/**
 * Small changes do not rebuild slices. They are appended to a delta in shared memory, and a
 * snapshot is the stored slices and a prefix of the delta, which never changes.
 */
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { chargeInline } from '../../runtime/inline.js';
import { newBuffer, newIds } from '../../runtime/memory/buffers.js';
import { Dictionary } from '../dictionary/dictionary.js';
import { DEFAULT_GRAPH } from '../quads/slice.js';
import type { SnapshotData } from '../snapshot.js';
import { Tensor } from '../quads/tensor.js';
import { TermTable } from '../dictionary/term-table.js';
import type { DeltaData, Fields } from './delta-data.js';
import { ADD, CHANGE_WORDS } from './delta.js';
import { withDelta } from './noted-snapshot.js';
import type { Notes } from './notes.js';

/** A transaction with more text rebuilds slices, like one past `thresholds.deltaQuads`: a change spells out each quad's terms. */
export const MOST_DELTA_TEXT = 1 << 24;

/** `kind` is ADD or REMOVE. The graph is left out for the default graph. */
export type QuadChange = [kind: number, subject: Term, predicate: Term, object: Term, graph?: Term];

/** One transaction in terms rather than ids, so that it applies to any form of the same state.
 * As JSON it is a record of the data folder's log. */
export interface Change extends Notes, Fields {
  /** In order, and each takes effect. */
  quads: QuadChange[];
}

let deltas = 0;

/** Appends to one delta. Only one thread may have such a writer, while any number read. */
export class DeltaWriter {
  private readonly id = ++deltas;
  private readonly dictionary: Dictionary;
  private words = newIds(0);
  private length = 0;
  private entries = 0;
  private fields: Fields = {};
  /** A view of what is used of its buffer. */
  private notes: Uint8Array | undefined;
  private stored: Tensor | undefined;
  /** By their ids, whether the quads in the first `wordsRead` words are there after them. */
  private readonly changed = new Map<string, boolean>();
  private wordsRead = 0;

  /** `base` has no delta. */
  constructor(readonly base: SnapshotData) {
    const layers = base.layers.map((layer) => new TermTable(layer));
    this.dictionary = new Dictionary(layers, { shared: true });
  }

  /** The quads changed so far. */
  get size(): number {
    return this.length / CHANGE_WORDS;
  }

  /** Gives the snapshot after the change. */
  append({ quads, documents, origin, ...notes }: Change): SnapshotData {
    const { dictionary } = this;
    this.reserve(quads.length * CHANGE_WORDS);
    // The length moves last, so that a term that is refused leaves no part of the change behind.
    let { length } = this;
    for (const [kind, subject, predicate, object, graph] of quads) {
      const ids = [subject, predicate, object].map((term) => dictionary.intern(term));
      this.words.set([kind, ...ids, graph ? dictionary.intern(graph) : DEFAULT_GRAPH], length);
      length += CHANGE_WORDS;
    }
    this.length = length;
    if (documents !== undefined) this.fields = { ...this.fields, documents };
    if (origin !== undefined) this.fields = { ...this.fields, origin };
    const line = JSON.stringify(notes);
    if (line !== '{}') this.appendNotes(Buffer.from(`${line}\n`));
    const delta: DeltaData = {
      id: this.id,
      entries: ++this.entries,
      changes: this.words.subarray(0, this.length),
      terms: dictionary.overlay.data,
      fields: this.fields,
      notes: this.notes,
    };
    return withDelta(this.base, delta);
  }

  /** The changes that would make a difference if they were appended, each after the ones before it. */
  effective(quads: QuadChange[]): QuadChange[] {
    const earlier = new Map<string, boolean>();
    return quads.filter(([kind, ...terms]) => {
      const key = terms.join(' ');
      chargeInline(key.length);
      const isThere = earlier.get(key) ?? this.has(...terms);
      earlier.set(key, kind === ADD);
      return isThere !== (kind === ADD);
    });
  }

  private has(subject: Term, predicate: Term, object: Term, graph?: Term): boolean {
    const { dictionary, words, changed } = this;
    const [s, p, o] = [subject, predicate, object].map((term) => dictionary.find(term));
    const g = graph ? dictionary.find(graph) : DEFAULT_GRAPH;
    if (s === 0 || p === 0 || o === 0 || (graph && g === 0)) return false;
    for (; this.wordsRead < this.length; this.wordsRead += CHANGE_WORDS) {
      checkBudget();
      const at = this.wordsRead;
      changed.set(words.subarray(at + 1, at + CHANGE_WORDS).join(), words[at] === ADD);
    }
    this.stored ??= new Tensor(this.base.tensor);
    return changed.get([s, p, o, g].join()) ?? this.stored.has(s, p, o, g);
  }

  private appendNotes(line: Uint8Array): void {
    const used = this.notes ?? new Uint8Array(0);
    const length = used.length + line.length;
    const fits = length <= used.buffer.byteLength;
    this.notes = new Uint8Array(fits ? used.buffer : newBuffer(4 * length, true), 0, length);
    if (!fits) this.notes.set(used);
    this.notes.set(line, used.length);
  }

  private reserve(words: number): void {
    if (this.length + words <= this.words.length) return;
    const grown = newIds(4 * (this.length + words), true);
    grown.set(this.words);
    this.words = grown;
  }
}
