/**
 * The IRIs that operators invent: `urn:quadcube:`, a kind, a colon, and in 32 lower-case hex digits
 * the first half of the SHA-256 of some terms, in canonical N-Triples form with a space between.
 * Users store these IRIs, so the recipe is fixed.
 */
import { hash } from 'node:crypto';
import { Kind } from '../rdf/kind.js';
import type { Term } from '../rdf/term.js';
import { compareCodePoints } from '../sparql/functions/code-points.js';
import { copyBytes, viewOf } from '../runtime/arrays/bytes.js';
import type { Dictionary } from '../store/dictionary/dictionary.js';
import { TermText } from '../store/dictionary/term-text.js';

const START = '<urn:quadcube:';
export const DIGITS = 32;
const SPACE = 0x20;
const LONGEST_VIEW = 1000;
/** The two digits of each byte. */
const HEX = Uint16Array.from({ length: 256 }, (_, byte) =>
  Buffer.from(byte.toString(16).padStart(2, '0')).readUint16BE(),
);

export type GeneratedKind = 'cell' | 'edge' | 'value' | 'group' | 'statement' | 'summary';

/** What comes before the digits. */
export const startOf = (kind: GeneratedKind): string => `${START}${kind}:`;

export const isGenerated = (term: Term): boolean => term.startsWith(START);

/** The order in which properties, each followed by its value, go into a hash. */
export function inHashOrder(properties: Term[]): Term[] {
  return [...new Set(properties)].sort(compareCodePoints);
}

export class IriGenerator {
  private readonly term: TermText;
  private readonly iri: Buffer;
  private readonly iriView: DataView;
  private text = new DataView(new ArrayBuffer(1024));
  private length = 0;
  private count = 0;
  /** The id and the end of each term that `text` still holds. Most IRIs share many with the one before. */
  private readonly ids: number[] = [];
  private readonly ends: number[] = [];
  private held = 0;
  /** The first bytes of `text`, by their number. Making a view costs a sixth of what the hash does. */
  private views: Uint8Array[] = [];

  constructor(
    private readonly dictionary: Dictionary,
    kind: GeneratedKind,
  ) {
    this.term = new TermText(dictionary);
    this.iri = Buffer.from(`${startOf(kind)}${'0'.repeat(DIGITS)}>`);
    this.iriView = viewOf(this.iri);
  }

  /** Adds a term to those that the next IRI stands for. */
  add(id: number): this {
    const { ids, ends } = this;
    const place = this.count++;
    if (place < this.held && ids[place] === id) {
      this.length = ends[place];
      return this;
    }
    const { view, start, end } = this.term.seek(id);
    const needed = this.length + end - start + 1;
    // A term of another length shifts those after it.
    if (place >= this.held || ends[place] !== needed) this.held = place + 1;
    ids[place] = id;
    ends[place] = needed;
    if (needed > this.text.byteLength) {
      const grown = new DataView(new ArrayBuffer(2 * needed));
      copyBytes(this.text, 0, grown, 0, this.length);
      this.text = grown;
      this.views = [];
    }
    copyBytes(view, start, this.text, this.length, end - start);
    this.text.setUint8(needed - 1, SPACE);
    this.length = needed;
    return this;
  }

  /** The id of the IRI for the terms added since the last call. */
  intern(): number {
    const { dictionary, iri, iriView } = this;
    const digest = hash('sha256', this.added(), 'binary');
    this.length = this.count = 0;
    const first = iri.length - DIGITS - 1;
    for (let i = 0; i < DIGITS / 2; i++)
      iriView.setUint16(first + 2 * i, HEX[digest.charCodeAt(i)]);
    return dictionary.internText(iriView, iri.length, Kind.Iri);
  }

  private added(): Uint8Array {
    const length = this.length - 1;
    if (length > LONGEST_VIEW) return new Uint8Array(this.text.buffer, 0, length);
    return (this.views[length] ??= new Uint8Array(this.text.buffer, 0, length));
  }
}
