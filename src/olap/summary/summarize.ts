/**
 * The second half of a defined cube's roll-up. The facts, or earlier summaries, that lie in the same
 * cells become one summary there, so a fact in several cells still counts once further up.
 */
import { iri, literal, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { ValueCache } from '../../sparql/expressions/value-cache.js';
import { checkBudget } from '../../runtime/budget.js';
import { mapIds, repeat } from '../../runtime/memory/buffers.js';
import { NOWHERE } from '../../store/change/fragment.js';
import { sortRows } from '../../runtime/arrays/sort.js';
import { withBlankNodes } from '../build/blank-nodes.js';
import { instancesOf } from '../cube/instances.js';
import { metaGraphs } from '../cube/meta-graphs.js';
import { ckr, TYPE } from '../cube/vocabulary.js';
import { measureProperty, partProperty } from '../definition/iris.js';
import { inParameter } from '../definition/refusal.js';
import { inHashOrder, IriGenerator } from '../generated-iris.js';
import { canCombine } from '../graph/partials.js';
import type { Work } from '../operator.js';
import { listAt, listsOfPairs, numberAlike } from '../rows/lists.js';
import { CubeReader } from '../table/cube-reader.js';
import { tallyUnits } from '../table/measures.js';
import { planDefined } from '../table/planning/plan-measures.js';
import { factPopulation } from '../table/facts/population.js';
import { Counts } from '../tallies/moments.js';
import type { Tally } from '../tallies/tally.js';
import { storedNumbers, storedValues } from './read.js';

/** For one worker alone. */
export function summarize({ snapshot, builder, warn }: Work): void {
  const reader = new CubeReader(snapshot);
  const { cube, isRolledUp } = reader;
  const facts = reader.facts!;
  const { definition } = facts;
  const { population, nodes } = factPopulation(facts);
  const { dictionary, added } = builder;
  const intern = (term: Term) => dictionary.intern(term);

  // Cells count from 1 here, as 0 is none.
  const entries = [
    population.units?.slice() ?? mapIds(nodes, (_, unit) => unit),
    mapIds(population.cells, (cell) => cell + 1),
  ];
  sortRows(entries);
  const cells = listsOfPairs(entries[0], entries[1], nodes.length);
  const { numbers, firsts } = numberAlike([cells], nodes.length);
  const pairs = { groups: numbers, count: firsts.length };

  const counts = new Counts(
    isRolledUp ? storedNumbers(storedValues(facts, iri(qc.facts), nodes)) : undefined,
  );
  const results: [property: number, Tally, name?: string][] = [
    [intern(iri(qc.facts)), counts.combine(pairs)],
  ];
  for (const [name, { function: own }] of Object.entries(definition.measures)) {
    if (reader.dropped.includes(name)) continue;
    if (isRolledUp && !canCombine(own) && firsts.length < nodes.length) {
      added.push(
        intern(iri(qc.cube)),
        intern(iri(qc.dropped)),
        intern(literal(name)),
        intern(ckr.global),
      );
      warn({ ...MEASURE_DROPPED, example: name });
      continue;
    }
    const tally = inParameter(`measures.${name}`, () =>
      tallyUnits(reader, planDefined(reader, name)).combine(pairs),
    );
    results.push([intern(measureProperty(definition, name)), tally, name]);
  }

  const generator = new IriGenerator(dictionary, 'summary');
  const values = new ValueCache(dictionary);
  const [type, summaryClass] = [intern(TYPE), intern(iri(qc.Summary))];
  const parts = new Map<string, number>();
  const partOf = (name: string, part: string) => {
    const key = `${part} ${name}`;
    if (!parts.has(key)) parts.set(key, intern(partProperty(definition, name, part)));
    return parts.get(key)!;
  };
  firsts.forEach((unit, group) => {
    checkBudget();
    const own = Array.from(listAt(cells, unit), (cell) => cell - 1);
    const ids = own.map((cell) => cube.cells[cell]);
    for (const id of ids.length > 1 ? inHashOrder(ids.map(cube.term)).map(intern) : ids)
      generator.add(id);
    const summary = generator.intern();
    const say = (property: number, value: number) => {
      for (const cell of value === 0 ? [] : own)
        added.push(summary, property, value, cube.asserted.graphs[cell]);
    };
    say(type, summaryClass);
    for (const [property, tally, name] of results) {
      say(property, values.idOf(tally.value(group)));
      for (const [part, value] of Object.entries(tally.parts?.(group) ?? {}))
        say(partOf(name!, part), values.idOf(value));
    }
  });

  const [gone] = withBlankNodes(snapshot, [nodes, nodes], instancesOf(snapshot, facts.class).nodes);
  builder.moveSubjects(gone, repeat(NOWHERE, gone.length), Uint32Array.from(metaGraphs(snapshot)));
  for (const warning of reader.warnings) warn(warning);
}

export const MEASURE_DROPPED = {
  code: 'measure-dropped',
  count: 1,
  message:
    'A median or a distinct count cannot be combined, so a second roll-up drops it. Roll up the facts in one step to keep it.',
};
