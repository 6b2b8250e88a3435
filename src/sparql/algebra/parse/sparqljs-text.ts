/** Writes a sparqljs syntax tree as text, so that trees and text take one path from there on. */
import type * as RDF from '@rdfjs/types';
import { createRequire } from 'node:module';
import type * as Sparqljs from 'sparqljs';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { fromRdfjs } from '../../../rdf/rdfjs.js';

type Entity = RDF.Term | Sparqljs.Wildcard | Sparqljs.PropertyPath;

/** The methods of the generator that we correct. */
interface Writer {
  toQuery: (query: Sparqljs.Query) => string;
  toExpression: (expression: Sparqljs.Expression) => string;
  toEntity: (entity: Entity) => string;
}

function newWriter(): Writer {
  const { Generator } = createRequire(import.meta.url)('sparqljs') as typeof Sparqljs;
  // Indenting would also reach into literals that hold a Unicode line separator.
  return new Generator({ indent: '' }).createGenerator() as Writer;
}

/** The generator writes terms unchecked, so that a value could end early and add syntax. */
function writeTerm(term: RDF.Term): string {
  if (term.termType === 'NamedNode' && !/[\s<>\\]/.test(term.value)) return `<${term.value}>`;
  // sparqljs makes a quad of `<< s p o >>`, and a tree means what its text does.
  if (term.termType === 'Quad')
    return `<< ${[term.subject, term.predicate, term.object].map(writeTerm).join(' ')} >>`;
  if (term.termType !== 'Variable') return fromRdfjs(term);
  if (/^[\w\u0080-\u{10ffff}]+$/u.test(term.value)) return `?${term.value}`;
  throw new QuadcubeError('invalid', `${JSON.stringify(term.value)} is not a variable name`);
}

/** The generator also omits parentheses: between HAVING conditions, before IN, and in `^(^p)`. */
function mend(writer: Writer): Writer {
  const original = Object.getPrototypeOf(writer) as Writer;
  writer.toQuery = (query) => {
    const having = (query as Sparqljs.SelectQuery).having?.reduce<Sparqljs.Expression[]>(
      ([left], right) => [
        left ? { type: 'operation', operator: '&&', args: [left, right] } : right,
      ],
      [],
    );
    const conditions = { having: having?.length ? having : undefined };
    return original.toQuery.call(writer, { ...query, ...conditions, prefixes: {} });
  };
  writer.toExpression = (node) => {
    if (!('operator' in node) || !/^(not)?in$/i.test(node.operator)) {
      return original.toExpression.call(writer, node);
    }
    const [needle, members] = node.args as [Sparqljs.Expression, Sparqljs.Expression[]];
    const keyword = node.operator.length > 2 ? 'NOT IN' : 'IN';
    const list = members.map(writer.toExpression).join(', ');
    return `(${writer.toExpression(needle)}) ${keyword} (${list})`;
  };
  writer.toEntity = (node) => {
    if ('termType' in node) return node.termType === 'Wildcard' ? '*' : writeTerm(node);
    if (node.pathType === '^' && 'pathType' in node.items[0]) {
      return `^(${writer.toEntity(node.items[0])})`;
    }
    return original.toEntity.call(writer, node);
  };
  return writer;
}

export function sparqljsText(query: Sparqljs.Query): string {
  if (query?.type !== 'query') {
    throw new QuadcubeError('invalid', 'A query must be text or the sparqljs tree of a query');
  }
  const writer = mend(newWriter());
  try {
    return writer.toQuery(query);
  } catch (error) {
    if (error instanceof QuadcubeError) throw error;
    throw new QuadcubeError('invalid', `The query's syntax tree is malformed: ${messageOf(error)}`);
  }
}
