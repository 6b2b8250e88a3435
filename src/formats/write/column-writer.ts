import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import type { ByteWriter } from './byte-writer.js';

/** Writes one term in some syntax. */
export type TermSyntax = (term: TermText, out: ByteWriter) => void;

export const writeCanonical: TermSyntax = (term, out) => out.copy(term.view, term.start, term.end);

/** The terms of one column. Joins and sorted scans give runs of one id, which are spelled once. */
export class ColumnWriter {
  private readonly text: TermText;
  private lastId = 0;
  private start = 0;
  private end = 0;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly out: ByteWriter,
    private readonly syntax: TermSyntax,
  ) {
    this.text = new TermText(dictionary);
  }

  /** To be called before each batch, as the bytes of the one before may have been taken. */
  begin(ids: Uint32Array | undefined): void {
    if (ids) this.dictionary.fetchTexts(ids);
    this.lastId = 0;
  }

  write(id: number): void {
    const { out, text } = this;
    if (id === this.lastId) return out.repeat(this.start, this.end);
    this.lastId = id;
    this.start = out.size;
    if (this.syntax === writeCanonical) text.write(id, out);
    else this.syntax(text.seek(id), out);
    this.end = out.size;
  }
}
