/**
 * The constraints that are checked here rather than by rdf-validate-shacl. SHACL defines them by
 * SPARQL's operators and functions, where that library takes JavaScript's: it compares numbers as
 * doubles and strings by locale, counts UTF-16 units, and reads patterns in another dialect.
 */
import type * as RDF from '@rdfjs/types';
import type { Constraint } from 'rdf-validate-shacl/src/shapes-graph.js';
import type { Validator } from 'rdf-validate-shacl/src/validation-engine.js';
import { Kind } from '../../rdf/kind.js';
import { isMoment, valueOf, type Value } from '../../rdf/value.js';
import { compareValues } from '../../sparql/functions/compare.js';
import { compileRegex } from '../../sparql/functions/regex/compile.js';
import type { DataGraph } from './data-graph.js';
import { sh, type Shapes } from './shapes.js';
import { fromLibrary, toLibrary } from './library-terms.js';

type Holds = (order: number) => boolean;

const parameter = (constraint: Constraint, name: string) =>
  constraint.getParameterValue(toLibrary(sh(name)));

function isOrdered(a: RDF.Term, b: RDF.Term, holds: Holds): boolean {
  const [left, right] = [a, b].map((term) => valueOf(fromLibrary(term)));
  const order = compareValues(left, right);
  return order !== undefined && holds(order) && !dependsOnTimeZone(left, right);
}

/** A time without a zone may lie 14 hours to either side of UTC: https://www.w3.org/TR/xmlschema-2/#dateTime-order */
function dependsOnTimeZone(left: Value, right: Value): boolean {
  if (left.kind !== Kind.Temporal || right.kind !== Kind.Temporal) return false;
  const [a, b] = [left.temporal, right.temporal];
  if (!isMoment(a) || !isMoment(b) || (a.offset === undefined) === (b.offset === undefined))
    return false;
  return Math.abs(Number(BigInt(a.instant) - BigInt(b.instant))) <= 14 * 3600;
}

/** One that each value must meet by itself. `name` is its parameter's. */
function onValue(
  name: string,
  validationMessage: string,
  test: (value: RDF.Term, given: RDF.Term, constraint: Constraint) => boolean,
): [string, Validator] {
  const validate = (_: unknown, _focus: RDF.Term, value: RDF.Term, constraint: Constraint) =>
    test(value, parameter(constraint, name), constraint);
  return [name, { validate, validationMessage }];
}

const onRange = (name: string, words: string, holds: Holds) =>
  onValue(name, `Value is not ${words} {$${name}}`, (value, bound) =>
    isOrdered(value, bound, holds),
  );

const onText = (...[name, message, test]: Parameters<typeof onValue>) =>
  onValue(
    name,
    message,
    (value, ...rest) => ['NamedNode', 'Literal'].includes(value.termType) && test(value, ...rest),
  );

function onPairs(name: string, words: string, holds: Holds): [string, Validator] {
  return [
    name,
    {
      propertyValidationMessage: `Value is not ${words} the value of {$${name}}`,
      propertyValidate({ $data }, focus, _, constraint) {
        const others = $data.node(focus).out(parameter(constraint, name)).terms as RDF.Term[];
        return constraint.shape
          .getValueNodes(focus, $data)
          .flatMap((value) =>
            others.filter((other) => !isOrdered(value, other, holds)).map(() => ({ value })),
          );
      },
    },
  ];
}

/** By the name of their parameter. `data` gives the graph that is being validated. */
export function ownConstraints(
  shapes: Shapes,
  data: () => DataGraph,
  conforms: (node: RDF.Term, shape: RDF.Term) => boolean,
): [string, Validator][] {
  const members = (list: RDF.Term) => shapes.list(fromLibrary(list))!.map(toLibrary);
  return [
    onRange('minInclusive', 'at least', (order) => order >= 0),
    onRange('minExclusive', 'greater than', (order) => order > 0),
    onRange('maxInclusive', 'at most', (order) => order <= 0),
    onRange('maxExclusive', 'less than', (order) => order < 0),
    onPairs('lessThan', 'less than', (order) => order < 0),
    onPairs('lessThanOrEquals', 'at most', (order) => order <= 0),
    onText(
      'minLength',
      'Value has fewer than {$minLength} characters',
      ({ value }, least) => [...value].length >= Number(least.value),
    ),
    onText(
      'maxLength',
      'Value has more than {$maxLength} characters',
      ({ value }, most) => [...value].length <= Number(most.value),
    ),
    onText('pattern', 'Value does not match "{$pattern}"', ({ value }, pattern, constraint) =>
      compileRegex(pattern.value, parameter(constraint, 'flags')?.value ?? '')!.first.test(value),
    ),
    onValue('languageIn', 'Value is in none of the allowed languages', (value, list) => {
      const tag = value.termType === 'Literal' ? value.language : '';
      const ranges = members(list).map((range) => range.value.toLowerCase());
      return (
        tag !== '' && ranges.some((range) => range === '*' || `${tag}-`.startsWith(`${range}-`))
      );
    }),
    // The library lets a triple term pass for any kind.
    onValue('nodeKind', 'Value does not have node kind {$nodeKind}', ({ termType }, kind) =>
      kind.value.split(/#|Or/).includes(termType === 'NamedNode' ? 'IRI' : termType),
    ),
    onValue('class', 'Value is not an instance of {$class}', (value, type) =>
      data().isInstance(fromLibrary(value), fromLibrary(type)),
    ),
    onValue('node', 'Value does not have the shape {$node}', (value, shape) =>
      conforms(value, shape),
    ),
    onValue('and', 'Value does not have all shapes of sh:and', (value, list) =>
      members(list).every((shape) => conforms(value, shape)),
    ),
    onValue('or', 'Value has none of the shapes of sh:or', (value, list) =>
      members(list).some((shape) => conforms(value, shape)),
    ),
    onValue(
      'xone',
      'Value does not have exactly one shape of sh:xone',
      (value, list) => members(list).filter((shape) => conforms(value, shape)).length === 1,
    ),
  ];
}
