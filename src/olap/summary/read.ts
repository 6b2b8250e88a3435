/** A rolled-up cube's measures, from what its summaries keep. */
import type { Term } from '../../rdf/term.js';
import { integerValue, type Value } from '../../rdf/value.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Facts } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { measureProperty, partProperty } from '../definition/iris.js';
import { Problem } from '../definition/refusal.js';
import { canCombine } from '../graph/partials.js';
import { malformedCube } from '../refusal.js';
import { ownersOf } from '../rows/lists.js';
import { Coded } from '../tallies/coded.js';
import { Counts, Moments } from '../tallies/moments.js';
import { Sums } from '../tallies/sums.js';
import { tallyValues } from '../tallies/tally-values.js';
import { newNumbers, pickNumbers, sizesOf, type Pairs, type Tally } from '../tallies/tally.js';

export function summaryTally(facts: Facts, name: string, nodes: Uint32Array): Tally {
  const { definition } = facts;
  const { function: own } = definition.measures[name];
  const result = measureProperty(definition, name);
  const read = (property: Term) => storedValues(facts, property, nodes);
  if (own === 'count') return new Counts(storedNumbers(read(result)));
  if (!canCombine(own)) return new Uncombined(name, own, read(result));
  if (own !== 'avg' && own !== 'stddev')
    return tallyValues(own, read(result), (i) => facts.snapshot.dictionary.term(nodes[i]));
  const [counts, sums] = [
    read(partProperty(definition, name, 'count')),
    read(partProperty(definition, name, 'sum')),
  ];
  const deviations =
    own === 'stddev'
      ? storedNumbers(read(partProperty(definition, name, 'deviations')))
      : undefined;
  return new Moments(
    own,
    nodes.length,
    storedNumbers(counts),
    Sums.of(sums, nodes.length),
    deviations,
  );
}

export function storedValues({ snapshot }: Facts, predicate: Term, nodes: Uint32Array): Coded {
  const values = follow(snapshot, { type: 'link', predicate }, nodes);
  if (!values.starts) return Coded.of(values, snapshot.dictionary);
  const owners = ownersOf(values);
  const summary = nodes[owners.find((owner, i) => owner === owners[i + 1])!];
  throw severalValues(snapshot.dictionary.term(summary), predicate);
}

export function severalValues(summary: Term, predicate: Term): Error {
  return malformedCube(
    `the summary ${summary} has several values of ${predicate}, as if two rolled-up cubes were loaded together`,
  );
}

export function storedNumbers({ codes, terms, dictionary }: Coded): Float64Array {
  const numbers = newNumbers(terms.length);
  for (let code = 1; code < terms.length; code++) numbers[code] = dictionary.number(terms[code]);
  return pickNumbers(numbers, codes.ids);
}

export function cannotCombine(own: string, name: string): Problem {
  return new Problem(
    `The cube is rolled up, and the ${own} "${name}" cannot be combined over several cells. Group by all levels that the cube has, name other measures, or ask the cube of facts.`,
  );
}

/** A median or a distinct count holds of its own summary, and says nothing of several together. */
class Uncombined implements Tally {
  constructor(
    private readonly name: string,
    private readonly own: string,
    private readonly values: Coded,
    private readonly codes = values.codes.ids,
  ) {}

  combine(pairs: Pairs): Tally {
    if (sizesOf(pairs).some((size) => size > 1)) throw cannotCombine(this.own, this.name);
    const codes = newIds(pairs.count);
    pairs.groups.forEach((group, i) => (codes[group] = this.codes[pairs.items?.[i] ?? i]));
    return new Uncombined(this.name, this.own, this.values, codes);
  }

  value(item: number): Value | undefined {
    return (
      this.values.value(this.codes[item]) ?? (this.own === 'median' ? undefined : integerValue(0))
    );
  }
}
