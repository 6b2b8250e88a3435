import { Kind } from '../../rdf/kind.js';
import { copyBytes, viewOf } from '../../runtime/arrays/bytes.js';
import { chargeInline } from '../../runtime/inline.js';
import {
  Form,
  formOf,
  LONGEST_SHARING,
  REFERENCE_BYTES,
  sharedLength,
  sharedOffset,
  sizeOf,
  spellSharing,
} from './entry.js';
import { unpackUuid, UUID_LENGTH } from './packed-uuid.js';
import type { TermTable } from './term-table.js';

/** Inline work looks at the clock only every so many rows, so a longer term is charged to it as it is read. */
const LONG_TERM = 1 << 10;
const [SPACE, QUOTE, HYPHEN, LESS] = [0x20, 0x22, 0x2d, 0x3c];
const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = viewOf(NO_BYTES);

/** A dictionary, as far as reading needs it. */
export interface Tables {
  tableOf(id: number): TermTable;
}

/** Where a term's text can be written. */
export interface TextSink {
  size: number;
  copy(from: DataView, start: number, end: number): void;
  /** The bytes so far, with room for so many more after `size`. */
  withRoom(more: number): DataView;
}

/**
 * A movable window on one term's canonical text, for reading it without making a string. The text is
 * `[start, end)` of `bytes` and `view`, and lasts until the window moves.
 */
export class TermText {
  bytes: Buffer = NO_BYTES;
  view: DataView = NO_VIEW;
  start = 0;
  end = 0;
  /** How many bytes follow the closing quote, or 0 if only a search can tell. */
  private datatypeLength = 0;
  /** Where a text that is not stored whole is put together. */
  private spelled: Buffer = NO_BYTES;
  private spelledView = NO_VIEW;
  /** The range of an arena that `spelled` starts with. Neighbours mostly share it. */
  private heldArena = NO_VIEW;
  private heldOffset = 0;
  private heldLength = 0;

  constructor(private readonly tables: Tables) {}

  seek(id: number): this {
    const shape = this.seekEntry(id);
    if (formOf(shape) !== Form.Whole) this.spell(shape);
    return this;
  }

  /** As `seek`, but the window may end before a literal's datatype. */
  seekContent(id: number): this {
    const shape = this.seekEntry(id);
    if (formOf(shape) === Form.SharedEnd) this.start += REFERENCE_BYTES;
    else if (formOf(shape) !== Form.Whole) this.spell(shape);
    return this;
  }

  /** As `seek`, for a reader that skips the first `skipped` bytes. They may be anything. */
  seekPast(id: number, skipped: number): this {
    const shape = this.seekEntry(id);
    if (formOf(shape) === Form.Whole) return this;
    const shared = formOf(shape) === Form.SharedStart ? sharedLength(this.view, this.start) : -1;
    if (shared >= 0 && shared <= skipped) this.start += REFERENCE_BYTES - shared;
    else this.spell(shape);
    return this;
  }

  /** Where the IRI, label or lexical form ends, given the term's kind. */
  contentEnd(kind: Kind): number {
    if (kind === Kind.BlankNode || kind === Kind.TripleTerm) return this.end;
    return kind >= Kind.LangString ? this.closingQuote() : this.end - 1;
  }

  /** The position of a literal's closing quote. Neither a tag nor a datatype can hold one. */
  closingQuote(): number {
    const { bytes } = this;
    let at = this.end - 1 - this.datatypeLength;
    while (bytes[at] !== QUOTE) at--;
    return at;
  }

  /** Where the language tag of a literal ends: before its `--ltr` or `--rtl`, or else with the term. */
  languageEnd(closingQuote: number): number {
    const { bytes, end } = this;
    const at = end - '--ltr'.length;
    return at > closingQuote && bytes[at] === HYPHEN && bytes[at + 1] === HYPHEN ? at : end;
  }

  isTripleTerm(): boolean {
    return this.bytes[this.start] === LESS && this.bytes[this.start + 1] === LESS;
  }

  /** Windows on the subject, predicate and object of a triple term. They last until this one moves. */
  tripleParts(): TermText[] {
    const subject = this.start + '<<( '.length;
    const predicate = this.bytes.indexOf(SPACE, subject) + 1;
    const object = this.bytes.indexOf(SPACE, predicate) + 1;
    return [
      this.part(subject, predicate - 1),
      this.part(predicate, object - 1),
      this.part(object, this.end - ' )>>'.length),
    ];
  }

  private part(start: number, end: number): TermText {
    const part = new TermText(this.tables);
    part.bytes = this.bytes;
    part.view = this.view;
    part.start = start;
    part.end = end;
    return part;
  }

  /** Appends a term's text to `out`, with no copy in between. It leaves the window anywhere. */
  write(id: number, out: TextSink): void {
    const shape = this.seekEntry(id);
    const { view, start } = this;
    if (formOf(shape) === Form.Whole) return out.copy(view, start, this.end);
    if (formOf(shape) === Form.Uuid) {
      unpackUuid(view, start, out.withRoom(UUID_LENGTH), out.size);
      out.size += UUID_LENGTH;
    } else {
      const room = out.withRoom(sizeOf(shape) + sharedLength(view, start));
      out.size += spellSharing(view, start, shape, room, out.size);
    }
  }

  /** Only for this folder: puts the window on the term's entry, and gives its shape. */
  seekEntry(id: number): number {
    const table = this.tables.tableOf(id);
    const i = id - table.firstId;
    this.bytes = table.arenas[table.arenaOf[i]];
    this.view = table.views[table.arenaOf[i]];
    this.start = table.spans[2 * i];
    const shape = table.spans[2 * i + 1];
    if (sizeOf(shape) > LONG_TERM) chargeInline(sizeOf(shape));
    this.end = this.start + sizeOf(shape);
    this.datatypeLength = 0;
    return shape;
  }

  private spell(shape: number): void {
    if (this.spelled === NO_BYTES) {
      this.spelled = Buffer.allocUnsafe(LONGEST_SHARING);
      this.spelledView = viewOf(this.spelled);
    }
    const { view: arena, start: at, spelledView } = this;
    if (formOf(shape) === Form.SharedStart) this.end = this.spellIri(arena, at, sizeOf(shape));
    else if (formOf(shape) === Form.SharedEnd) {
      this.heldLength = 0;
      this.datatypeLength = sharedLength(arena, at);
      this.end = spellSharing(arena, at, shape, spelledView, 0);
    } else {
      this.heldLength = 0;
      unpackUuid(arena, at, spelledView, 0);
      this.end = UUID_LENGTH;
    }
    this.bytes = this.spelled;
    this.view = spelledView;
    this.start = 0;
  }

  private spellIri(arena: DataView, at: number, size: number): number {
    const offset = sharedOffset(arena, at);
    const length = sharedLength(arena, at);
    if (length > this.heldLength || offset !== this.heldOffset || arena !== this.heldArena) {
      copyBytes(arena, offset, this.spelledView, 0, length);
      this.heldArena = arena;
      this.heldOffset = offset;
    }
    this.heldLength = length;
    copyBytes(arena, at + REFERENCE_BYTES, this.spelledView, length, size - REFERENCE_BYTES);
    return length + size - REFERENCE_BYTES;
  }
}
