import { copyBytes, equalBytes, viewOf } from '../../../runtime/arrays/bytes.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermText } from '../../../store/dictionary/term-text.js';

const CLOSING_BRACKET = 0x3e;

/** What `withSuffix` does, from id to id, without making a string. */
export class SuffixedNames {
  private readonly term: TermText;
  private readonly suffix: DataView;
  private name = new DataView(new ArrayBuffer(256));
  private length = 0;

  constructor(
    private readonly dictionary: Dictionary,
    suffix: string,
  ) {
    this.term = new TermText(dictionary);
    this.suffix = viewOf(Buffer.from(suffix));
  }

  /** The id of the term's name with the suffix, or 0. */
  find(id: number): number {
    this.spell(id);
    return this.dictionary.findText(this.name, this.length);
  }

  intern(id: number): number {
    this.spell(id);
    return this.dictionary.internText(this.name, this.length, this.dictionary.kind(id));
  }

  /** Whether the name of this IRI or blank node ends in the suffix. */
  hasSuffix(id: number): boolean {
    const { view, start, end } = this.term.seek(id);
    const { byteLength } = this.suffix;
    const at = end - byteLength - Number(view.getUint8(end - 1) === CLOSING_BRACKET);
    return at > start && equalBytes(view, at, this.suffix, 0, byteLength);
  }

  private spell(id: number): void {
    const { view, start, end } = this.term.seek(id);
    const { suffix } = this;
    const length = (this.length = end - start + suffix.byteLength);
    if (length > this.name.byteLength) this.name = new DataView(new ArrayBuffer(2 * length));
    const { name } = this;
    const isIri = view.getUint8(end - 1) === CLOSING_BRACKET;
    copyBytes(view, start, name, 0, end - start);
    copyBytes(suffix, 0, name, end - start - Number(isIri), suffix.byteLength);
    if (isIri) name.setUint8(length - 1, CLOSING_BRACKET);
  }
}
