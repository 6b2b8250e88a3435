/** Spark's SQL takes a term apart as text, and knows only those of RDF 1.1. So no other may reach it. */
import { hasDirection, isLiteral, isTripleTerm } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Expression, Operand, Pattern, Query, Triple } from '../../sparql/algebra/algebra.js';
import { childrenOf } from '../../sparql/algebra/variables.js';

const NO_TRIPLE_TERMS =
  'Triple terms, and so reified triples and annotations, are not offered on Spark.';
const NO_DIRECTIONS = 'Text directions are not offered on Spark.';

const FUNCTIONS = new Set(
  'triple subject predicate object istriple langdir haslang haslangdir strlangdir'.split(' '),
);

const unsupported = (message: string) => new QuadcubeError('unsupported', message);
const endsOf = ({ subject, object }: Omit<Triple, 'predicate'>) => [subject, object];

function operandsOf(node: Pattern | Expression): Operand[] {
  switch (node.type) {
    case 'bgp':
      return node.triples.flatMap(endsOf);
    case 'path':
      return endsOf(node);
    case 'values':
      return node.rows.flat().filter((term) => term !== null);
    default:
      return node.type === 'term' ? [node.term] : [];
  }
}

function checkOperand(operand: Operand): void {
  if (isTripleTerm(operand)) throw unsupported(NO_TRIPLE_TERMS);
  if (isLiteral(operand) && hasDirection(operand)) throw unsupported(NO_DIRECTIONS);
}

/** Functions are refused here too, since a call of constants would be worked out before it became SQL. */
export function refuseSparql12(query: Query): void {
  if (query.form === 'construct') query.template.flatMap(endsOf).forEach(checkOperand);
  const nodes = new Set<Pattern | Expression>([query.pattern]);
  for (const node of nodes) {
    if (node.type === 'call' && FUNCTIONS.has(node.name))
      throw unsupported(`On Spark, the function ${node.name.toUpperCase()} is not supported.`);
    operandsOf(node).forEach(checkOperand);
    for (const child of childrenOf(node)) nodes.add(child);
  }
}
