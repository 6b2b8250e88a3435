import type { Quad } from 'n3';
import type { Warning } from '../../../rdf/warnings.js';
import { DocumentTerms } from '../document-terms.js';
import { N3Parser } from '../turtle/n3-parser.js';
import { PendingText } from '../turtle/n3-problems.js';
import type { Problem, QuadSink, ReadOptions } from '../read-options.js';

/** The general path through N-Triples and N-Quads, for the lines that the scanner declines. */
export class LineParser {
  private readonly terms: DocumentTerms;
  private readonly n3: N3Parser;
  /** Those of the current line, which count only if it is kept. */
  private repaired: string[] = [];
  private warnings: Warning[] = [];

  constructor(
    options: ReadOptions,
    private readonly sink: QuadSink,
  ) {
    this.terms = new DocumentTerms(options, {
      ...sink,
      repaired: (iri) => this.repaired.push(iri),
      warn: (warning) => this.warnings.push(warning),
    });
    this.n3 = new N3Parser(this.terms);
  }

  /** Passes on the line's quad, or says what is wrong with it. */
  parse(line: string): Problem | undefined {
    this.terms.limits.documentLength += line.length;
    this.repaired = [];
    this.warnings = [];
    try {
      const quads: Quad[] = this.n3.parser.parse(line);
      if (quads.length > 1) return { line: 1, message: 'a line may hold only one statement' };
      if (quads.length === 1) this.terms.emit(quads[0]);
      for (const iri of this.repaired) this.sink.repaired?.(iri);
      for (const warning of this.warnings) this.sink.warn?.(warning);
      return undefined;
    } catch (error) {
      return new PendingText(line).problem(error, this.n3.lastToken, this.terms.options.format);
    }
  }
}
