import { EventEmitter } from 'node:events';
import type { Quad } from 'n3';
import type { Term } from '../../../rdf/term.js';
import { checkBudget } from '../../../runtime/budget.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { isAboutTerm, type DocumentTerms } from '../document-terms.js';
import { nextLikelyEnd } from './cuts.js';
import { isN3Error, N3Parser } from './n3-parser.js';
import type { Context } from './resumption.js';

/** The general path through a piece of Turtle or TriG, for the statements that the scanner declines. */
export class StatementParser {
  readonly n3: N3Parser;
  private readonly input = new EventEmitter();

  constructor(terms: DocumentTerms, context: Context) {
    this.n3 = new N3Parser(terms);
    this.n3.parser.parse(this.input, {
      onQuad(error: Error | null, quad: Quad | null) {
        if (error) throw error;
        if (quad) terms.emit(quad);
      },
      onPrefix: (name, namespace) => terms.sink.prefix(name, namespace.value),
    });
    this.n3.resume(context);
  }

  /**
   * Reads one or more whole statements from `at`, and gives their end. After a fault or an unfinished
   * statement it gives nothing, and cannot be used again.
   */
  parse(bytes: Buffer, at: number, graph: Term | undefined): number | undefined {
    this.n3.graph = graph;
    try {
      while (at < bytes.length) {
        checkBudget();
        const end = nextLikelyEnd(bytes, at);
        this.input.emit('data', bytes.toString('utf8', at, end));
        if (this.n3.isBetweenStatements) return end;
        at = end;
      }
    } catch (error) {
      const isOverLimit = error instanceof QuadcubeError && error.code === 'too-large';
      if (!isN3Error(error) && !isAboutTerm(error) && !isOverLimit) throw error;
    }
    return undefined;
  }
}
