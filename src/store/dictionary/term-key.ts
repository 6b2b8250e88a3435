import type { Term } from '../../rdf/term.js';
import { hashBytes, viewOf } from '../../runtime/arrays/bytes.js';
import { PACKED, PACKED_LENGTH, packUuid, startsAsUrn, UUID_LENGTH } from './packed-uuid.js';

let encoded = Buffer.alloc(1024);
let encodedView = viewOf(encoded);

/**
 * The bytes by which tables hash and compare a term: its canonical text in UTF-8, but a UUID packed.
 * A term has the same key in every table, however that stores it. A key's bytes are borrowed, and
 * last until any key is set again.
 */
export class TermKey {
  view: DataView = encodedView;
  start = 0;
  end = 0;
  hash = 0;

  ofTerm(term: Term): this {
    if (term.length * 3 > encoded.length) {
      encoded = Buffer.alloc(term.length * 3);
      encodedView = viewOf(encoded);
    }
    return this.ofText(encodedView, 0, encoded.write(term));
  }

  ofText(text: DataView, start: number, end: number): this {
    if (end - start === UUID_LENGTH && startsAsUrn(text, start) && this.isUuid(text, start))
      return this;
    this.view = text;
    this.start = start;
    this.end = end;
    this.hash = hashBytes(text, start, end);
    return this;
  }

  /**
   * For a parser: if the text from `start` on begins with an IRI whose end and validity follow from
   * its pattern, this becomes its key. Gives its length, or else 0.
   */
  ofKnownIri(text: DataView, start: number, limit: number): number {
    const mayBeUuid = start + UUID_LENGTH <= limit && startsAsUrn(text, start);
    return mayBeUuid && this.isUuid(text, start) ? UUID_LENGTH : 0;
  }

  /** Whether the text has a `urn:uuid:` name that can be packed. If so, this becomes its key. */
  private isUuid(text: DataView, start: number): boolean {
    if (!packUuid(text, start)) return false;
    this.view = PACKED;
    this.start = 0;
    this.end = PACKED_LENGTH;
    this.hash = hashBytes(PACKED, 0, PACKED_LENGTH);
    return true;
  }
}
