import { QuadcubeError } from '../../../runtime/errors.js';
import { literal } from '../../../rdf/term.js';
import { endOf, queryTree, startOf } from '../../../sparql/algebra/parse/parser.js';
import type * as Tree from '@traqula/rules-sparql-1-1';

/** Comunica's parser reads `+1` as `1` and `1E0` as `1e0`, which are other terms. */
const RESPELLED_NUMBER = /^\+[\d.]|^-?[\d.]+E/;

function* nodesOf(node: unknown): Generator<object> {
  if (typeof node !== 'object' || node === null) return;
  yield node;
  for (const child of Object.values(node)) yield* nodesOf(child);
}

/** The query, spelled so that Comunica reads the terms that we read. */
export function forComunica(query: string): string {
  const numbers = new Map<number, Tree.TermLiteralTyped>();
  for (const node of nodesOf(queryTree(query))) {
    const { subType } = node as { subType?: string };
    if (subType === 'service') {
      const problem = 'A document or fragments cannot answer a nested SERVICE. Move it outside.';
      throw new QuadcubeError('unsupported', problem);
    }
    if (subType !== 'literal') continue;
    const term = node as Tree.TermLiteralTyped;
    const isBare = query.slice(startOf(term), endOf(term)) === term.value;
    if (isBare && RESPELLED_NUMBER.test(term.value)) numbers.set(startOf(term), term);
  }
  let [text, done] = ['', 0];
  for (const [start, term] of [...numbers].sort(([a], [b]) => a - b)) {
    text += query.slice(done, start) + literal(term.value, term.langOrIri.value);
    done = endOf(term);
  }
  return text + query.slice(done);
}
