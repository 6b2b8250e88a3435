/** Turtle and TriG. n3 parses within each event of its input, so all of this is synchronous. */
import { EventEmitter } from 'node:events';
import type { Quad } from 'n3';
import { syntaxError } from '../../../runtime/errors.js';
import type { DocumentTerms, TextParser } from '../document-terms.js';
import { N3Parser } from './n3-parser.js';
import { PendingText } from './n3-problems.js';
import { placeFrom } from './resumption.js';

export function parser(terms: DocumentTerms): TextParser {
  const { options, limits, sink } = terms;
  const n3 = new N3Parser(terms);
  const input = new EventEmitter();
  const pending = new PendingText();
  n3.parser.parse(input, {
    onQuad(error: Error | null, quad: Quad | null) {
      if (error) throw error;
      if (quad) terms.emit(quad);
    },
    onPrefix: (name, namespace) => sink.prefix(name, namespace.value),
  });
  if (options.resume) n3.resume(options.resume.context);

  function emit(event: 'data' | 'end', text?: string): void {
    try {
      input.emit(event, text);
    } catch (error) {
      const { message, ...place } = pending.problem(error, n3.lastToken, options.format);
      throw syntaxError(message, options.name, placeFrom(options.resume?.before?.end, place));
    }
  }

  return {
    write(text) {
      pending.append(text);
      emit('data', text);
      pending.dropThrough(n3.lastToken);
      // n3 looks at an unfinished token again only when the text has doubled.
      limits.check('maxTermLength', pending.length / 2);
    },
    end: () => emit('end'),
  };
}
