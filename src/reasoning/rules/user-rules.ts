/** Users' rules: CONSTRUCT queries of triple patterns, UNION, VALUES, FILTER and BIND. */
import { isBlankNode, literal } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Expression, Pattern, Triple, Variable } from '../../sparql/algebra/algebra.js';
import { isVariable } from '../../sparql/algebra/algebra.js';
import { parseQuery, type ParseOptions } from '../../sparql/algebra/parse-query.js';
import { childrenOf, expressionVariables } from '../../sparql/algebra/variables.js';
import { compileTerms } from '../../sparql/expressions/terms.js';
import { ValueCache } from '../../sparql/expressions/value-cache.js';
import {
  createFunctionContext,
  findFunction,
  requireFunction,
} from '../../sparql/functions/functions.js';
import { xsd } from '../../rdf/vocabulary.js';
import type { Atom, Computation, Rule } from './rule.js';

/** One way to satisfy a pattern. */
type Branch = Pick<Rule, 'body' | 'computations'>;

const MOST_BRANCHES = 1024;
const TRUE = literal('true', xsd.boolean);

const REFUSED: Partial<Record<Pattern['type'], string>> = {
  path: 'a path with *, + or ? (write a rule that uses its own conclusion)',
  'left-join': 'OPTIONAL',
  lateral: 'LATERAL',
  minus: 'MINUS',
  graph: 'GRAPH',
  group: 'an aggregate',
  select: 'a subquery',
  service: 'SERVICE',
};

function refuse(what: string): never {
  const allowed = 'A rule has triple patterns, UNION, VALUES, FILTER and BIND.';
  throw new QuadcubeError('invalid', `It cannot have ${what}. ${allowed}`);
}

/** The rules are called `rule 1`, `rule 2`, and so on. */
export function parseRules(texts: string[], options: ParseOptions = {}): Rule[] {
  return texts.flatMap((text, i) => {
    const name = `rule ${i + 1}`;
    try {
      return parseRule(name, text, options);
    } catch (error) {
      if (!(error instanceof QuadcubeError)) throw error;
      throw new QuadcubeError(error.code, `In ${name}: ${error.message}`, error.place);
    }
  });
}

function parseRule(name: string, text: string, options: ParseOptions): Rule[] {
  const query = parseQuery(text, options);
  if (query.form !== 'construct')
    throw new QuadcubeError('invalid', 'A rule must be a CONSTRUCT query.');
  const { input, limit, offset } = query.pattern;
  if (query.dataset) refuse('FROM');
  if (limit !== undefined || offset > 0) refuse('LIMIT or OFFSET');
  const head = query.template.map(atomOf);
  const terms = head.flatMap((atom) => atom.terms as string[]);
  if (terms.some(isBlankNode)) refuse('a blank node in its template (make an IRI with BIND)');
  if (head.length === 0) refuse('an empty template');
  const branches = branchesOf(input);
  const bound = new Set(branches.flatMap((branch) => [...variablesOf(branch)]));
  const loose = terms.find((term) => isVariable(term) && !bound.has(term));
  if (loose) refuse(`${loose} in its template, which nothing binds`);
  return branches.flatMap((branch) => {
    const own = variablesOf(branch);
    const made = head.filter((atom) =>
      (atom.terms as string[]).every((term) => !isVariable(term) || own.has(term)),
    );
    return made.length > 0 ? [{ name, ...branch, head: made }] : [];
  });
}

const atomOf = ({ subject, predicate, object }: Triple): Atom => ({
  terms: [subject, predicate, object],
});

function variablesOf({ body, computations }: Branch): Set<string> {
  const inAtoms = body.flatMap(({ terms }) => terms as string[]).filter(isVariable);
  return new Set([...inAtoms, ...computations.flatMap(({ binds }) => binds ?? [])]);
}

function branchesOf(pattern: Pattern): Branch[] {
  switch (pattern.type) {
    case 'bgp':
      return [{ body: pattern.triples.map(atomOf), computations: [] }];
    case 'union':
      return pattern.inputs.flatMap(branchesOf);
    case 'join':
      return pattern.inputs.map(branchesOf).reduce(product);
    case 'values':
      return pattern.rows.map((row) => ({
        body: [],
        computations: row.flatMap((term, i) =>
          term === null ? [] : computation({ type: 'term', term }, [], pattern.variables[i]),
        ),
      }));
    case 'filter':
      return computing(pattern.input, pattern.condition);
    case 'extend':
      return computing(pattern.input, pattern.expression, pattern.variable);
    default:
      return refuse(REFUSED[pattern.type] ?? pattern.type);
  }
}

function product(lefts: Branch[], rights: Branch[]): Branch[] {
  if (lefts.length * rights.length > MOST_BRANCHES)
    refuse(`more than ${MOST_BRANCHES} combinations of UNION and VALUES`);
  return lefts.flatMap((left) =>
    rights.map((right) => ({
      body: [...left.body, ...right.body],
      computations: [...left.computations, ...right.computations],
    })),
  );
}

function computing(input: Pattern, expression: Expression, binds?: Variable): Branch[] {
  checkExpression(expression);
  return branchesOf(input).map((branch) => {
    // An expression sees only what its own group binds.
    const known = variablesOf(branch);
    const reads = [...expressionVariables(expression)].filter((name) => known.has(name));
    const computations = [...branch.computations, computation(expression, reads, binds)];
    return { ...branch, computations };
  });
}

/** A conclusion must follow again whenever it is worked out, and must not rest on an absence. */
function checkExpression(expression: Expression): void {
  if (expression.type === 'exists') refuse('EXISTS or NOT EXISTS');
  if (expression.type !== 'call') return;
  const { name, operands } = expression;
  if (name.includes(':')) requireFunction(name, operands.length);
  if (name === 'now' || name.endsWith('#now') || findFunction(name)?.volatile)
    refuse(`${name.includes(':') ? name : name.toUpperCase()}(), whose value changes`);
  for (const child of childrenOf(expression)) checkExpression(child as Expression);
}

function computation(given: Expression, reads: Variable[], binds?: Variable): Computation {
  const not = (operand: Expression): Expression => ({
    type: 'call',
    name: '!',
    operands: [operand],
  });
  const expression = binds ? given : not(not(given));
  return {
    reads,
    binds,
    compile(slots, dictionary) {
      const evaluate = compileTerms(expression, {
        dictionary,
        values: new ValueCache(dictionary),
        functions: createFunctionContext(new Date()),
        solutionsNumbered: 0,
        slot: (variable) => (reads.includes(variable) ? reads.indexOf(variable) : reads.length),
      });
      const isTrue = dictionary.intern(TRUE);
      return (ids) => {
        const columns = slots.map((slot) => Uint32Array.of(ids[slot]));
        const [value] = evaluate({ size: 1, columns });
        return binds ? value : Number(value === isTrue);
      };
    },
  };
}
