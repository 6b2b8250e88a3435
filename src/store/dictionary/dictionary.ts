import { classifyTerm } from '../../rdf/classify.js';
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { chargeInline } from '../../runtime/inline.js';
import { copyBytes, hashBytes, viewOf } from '../../runtime/arrays/bytes.js';
import {
  isPacked,
  PACKED,
  PACKED_LENGTH,
  packUuid,
  unpackUuid,
  UUID_LENGTH,
} from './packed-uuid.js';
import { TermTable, type TableOptions } from './term-table.js';

/** A layer this small stays in the cache anyway. */
const CACHED_TERMS = 1 << 14;
/** Inline work looks at the clock only every so many rows, so a longer term is charged to it as it is read. */
const LONG_TERM = 1 << 10;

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

  /** The nearest double of a number; NaN for any other term. */
  number(id: number): number {
    const table = this.tableOf(id);
    return table.number(id - table.firstId);
  }

  term(id: number): Term {
    const { bytes, start, end } = this.text.seek(id);
    return bytes.toString('utf8', start, end);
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
    const { view, length } = storedForm(term);
    return this.findBytes(view, 0, length, hashBytes(view, 0, length));
  }

  intern(term: Term): number {
    const { view, length } = storedForm(term);
    const hash = hashBytes(view, 0, length);
    const id = this.findBytes(view, 0, length, hash);
    if (id !== 0) return id;
    const { kind, number } = classifyTerm(term);
    return this.overlay.add(view, 0, length, hash, kind, number);
  }

  /** `find`, for text that is already as tables hold it. */
  findBytes(text: DataView, start: number, end: number, hash: number): number {
    for (let i = 0; i < this.tables.length; i++) {
      const id = this.tables[i].find(text, start, end, hash);
      if (id !== 0) return id;
    }
    return 0;
  }
}

/** A movable window on one term's text, for reading it without making a string. Its bytes last until it moves. */
export class TermText {
  bytes: Buffer = encoded;
  view: DataView = encodedView;
  start = 0;
  end = 0;
  private unpacked: { bytes: Buffer; view: DataView } | undefined;

  constructor(private readonly dictionary: Dictionary) {}

  seek(id: number): this {
    if (this.seekStored(id)) this.unpack();
    return this;
  }

  /** Leaves a UUID packed, and says whether the term is one. */
  seekStored(id: number): boolean {
    const table = this.dictionary.tableOf(id);
    const i = id - table.firstId;
    this.bytes = table.arenas[table.arenaOf[i]];
    this.view = table.views[table.arenaOf[i]];
    this.start = table.spans[2 * i];
    const length = table.spans[2 * i + 1];
    if (length > LONG_TERM) chargeInline(length);
    this.end = this.start + length;
    return isPacked(this.bytes, this.start, length);
  }

  private unpack(): void {
    if (!this.unpacked) {
      const bytes = Buffer.allocUnsafe(UUID_LENGTH);
      this.unpacked = { bytes, view: viewOf(bytes) };
    }
    const { bytes, view } = this.unpacked;
    unpackUuid(this.view, this.start, view, 0);
    this.bytes = bytes;
    this.view = view;
    this.start = 0;
    this.end = UUID_LENGTH;
  }
}

const JOINED = Buffer.alloc(1 << 16);
const JOINED_VIEW = viewOf(JOINED);

let encoded = Buffer.alloc(1024);
let encodedView = viewOf(encoded);

/** The bytes that a table would hold for `term`. They last until the next call. */
function storedForm(term: Term): { view: DataView; length: number } {
  if (term.length * 3 > encoded.length) {
    encoded = Buffer.alloc(term.length * 3);
    encodedView = viewOf(encoded);
  }
  const length = encoded.write(term);
  const packs = length === UUID_LENGTH && packUuid(encodedView, 0);
  return { view: packs ? PACKED : encodedView, length: packs ? PACKED_LENGTH : length };
}
