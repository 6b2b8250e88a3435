import { classifyTerm } from '../../rdf/classify.js';
import { Kind } from '../../rdf/kind.js';
import { tripleTermParts, type Term, type TripleTermParts } from '../../rdf/term.js';
import { copyBytes, viewOf } from '../../runtime/arrays/bytes.js';
import { newBuffer } from '../../runtime/memory/buffers.js';
import { TermKey } from './term-key.js';
import { TermTable, type TableOptions } from './term-table.js';
import { TermText } from './term-text.js';

/** The terms up to which a layer stays in the processor's cache, and so is not read ahead. */
const CACHED_TERMS = 1 << 14;
const KEY = new TermKey();
const JOINED = Buffer.alloc(1 << 16);
const JOINED_VIEW = viewOf(JOINED);

/**
 * Terms and their ids; 0 is no term. A dictionary is a stack of tables with consecutive ids. The
 * layers are immutable and shared between threads and snapshots. Terms interned here go to a private
 * overlay on top, and go when this object goes.
 */
export class Dictionary {
  /** Ids from here on are the overlay's. No quad of the snapshot holds one. */
  readonly firstOverlayId: number;
  private readonly tables: TermTable[];
  private top: TermTable | undefined;
  private readonly text = new TermText(this);

  constructor(
    readonly layers: readonly TermTable[] = [],
    overlay?: TableOptions | TermTable,
  ) {
    this.tables = [...layers];
    this.firstOverlayId = layers.at(-1)?.nextId ?? 1;
    if (!overlay) return;
    this.top =
      overlay instanceof TermTable ? overlay : TermTable.create(this.firstOverlayId, overlay);
    this.tables.push(this.top);
  }

  get overlay(): TermTable {
    if (!this.top) this.tables.push((this.top = TermTable.create(this.firstOverlayId)));
    return this.top;
  }

  /** Forgets the terms that were interned, whose ids will be given out again. */
  dropOverlay(): void {
    if (this.top) this.tables.pop();
    this.top = undefined;
  }

  /** The same stored terms under an empty overlay. */
  fork(): Dictionary {
    return new Dictionary(this.layers);
  }

  /** The table that holds `id`, at index `id - firstId`. */
  tableOf(id: number): TermTable {
    const { tables } = this;
    let i = 0;
    while (id >= tables[i].firstId + tables[i].count) i++;
    return tables[i];
  }

  kind(id: number): Kind {
    if (id === 0) return Kind.Unbound;
    const table = this.tableOf(id);
    return table.kinds[id - table.firstId] as Kind;
  }

  /** Each stored term's kind, by its id. */
  storedKinds(): Uint8Array {
    const all = new Uint8Array(newBuffer(this.firstOverlayId, false));
    for (const { kinds, count, firstId } of this.layers) all.set(kinds.subarray(0, count), firstId);
    return all;
  }

  /** Whether any stored term is of this kind. */
  storesKind(kind: Kind): boolean {
    return this.layers.some(({ kinds, count }) => kinds.subarray(0, count).includes(kind));
  }

  /** The nearest double of a number; NaN for any other term. */
  number(id: number): number {
    const table = this.tableOf(id);
    return table.number(id - table.firstId);
  }

  term(id: number): Term {
    const { bytes, start, end } = this.text.seek(id);
    return bytes.toString('utf8', start, end);
  }

  /**
   * The subject, predicate and object of a triple term. It is stored as its text, so that it depends
   * on no other id, and its parts need not be in the dictionary: `find` or `intern` them.
   */
  tripleTermParts(id: number): TripleTermParts | undefined {
    return this.kind(id) === Kind.TripleTerm ? tripleTermParts(this.term(id)) : undefined;
  }

  /** Brings these terms' text into the cache, for someone about to read it all. */
  fetchTexts(ids: Uint32Array): void {
    for (const layer of this.layers) if (layer.count > CACHED_TERMS) layer.fetchTexts(ids);
  }

  /** Decoding has a cost for each call, so short terms are put end to end and decoded as one. */
  terms(ids: number[]): Term[] {
    let length = 0;
    for (const id of ids) {
      const { view, start, end } = this.text.seek(id);
      if (length + end - start >= JOINED.length) return ids.map((each) => this.term(each));
      copyBytes(view, start, JOINED_VIEW, length, end - start);
      length += end - start;
      // No canonical term holds a line feed.
      JOINED[length++] = 0x0a;
    }
    return length === 0 ? [] : JOINED.toString('utf8', 0, length - 1).split('\n');
  }

  /** The id of `term`, or 0. */
  find(term: Term): number {
    return this.findKey(KEY.ofTerm(term));
  }

  /** `known` is what `classifyTerm` would give. */
  intern(term: Term, known?: { kind: Kind; number: number }): number {
    const id = this.findKey(KEY.ofTerm(term));
    if (id !== 0) return id;
    const { kind, number } = known ?? classifyTerm(term);
    return this.addKey(KEY, kind, number);
  }

  /** `find`, for a term whose canonical text is the first `length` bytes of `text`. */
  findText(text: DataView, length: number): number {
    return this.findKey(KEY.ofText(text, 0, length));
  }

  /** `intern`, likewise. `kind` and `number` are as `classifyTerm` gives them. */
  internText(text: DataView, length: number, kind: Kind, number = NaN): number {
    return this.findText(text, length) || this.addKey(KEY, kind, number);
  }

  private findKey({ view, start, end, hash }: TermKey): number {
    for (let i = 0; i < this.tables.length; i++) {
      const id = this.tables[i].find(view, start, end, hash);
      if (id !== 0) return id;
    }
    return 0;
  }

  private addKey({ view, start, end, hash }: TermKey, kind: Kind, number: number): number {
    return this.overlay.add(view, start, end, hash, kind, number);
  }
}
