/** An update changes a fact's values, but not its cell. This finds the facts that "build-cube" would move. */
import type { Warning } from '../../../rdf/warnings.js';
import { indexOfSorted } from '../../../runtime/arrays/search.js';
import { checkBudget } from '../../../runtime/budget.js';
import { prepareBuilding, type Building } from '../../build/prepare.js';
import { cubeOf, type Cube } from '../../cube/cube.js';
import { Links } from '../../cube/links.js';
import type { Facts } from '../../definition/facts.js';
import { isRefusal } from '../../refusal.js';
import { IdSet } from '../../rows/id-set.js';
import { derived } from '../derived.js';
import { factPopulation } from './population.js';

const MESSAGE =
  'Facts were changed by an update, and are still counted in their old cells. Run "build-cube" again, or make it a live result, which follows every update.';

/** For a cube that still has its facts. It costs nothing unless the cube was ever updated. */
export function misplacedFacts(facts: Facts): Warning[] {
  const { snapshot } = facts;
  if (!snapshot.data.settings?.cube?.updated) return [];
  return derived(snapshot, ['misplaced'], () => {
    const warning = { code: 'facts-misplaced', message: MESSAGE };
    try {
      const found = findMisplaced(facts, prepareBuilding(snapshot, undefined)!);
      if (found.length === 0) return [];
      return [{ ...warning, count: found.length, example: snapshot.dictionary.term(found[0]) }];
    } catch (error) {
      // The cube was built once, so it is the update that no longer fits the definition.
      if (isRefusal(error)) return [{ ...warning, count: 1, example: error.message }];
      throw error;
    }
  });
}

function findMisplaced(facts: Facts, building: Building): number[] {
  const { plan } = building;
  const { nodes, population } = factPopulation(facts);
  const { cells, units } = population;
  const planned = new Links(plan.nodes.slice(), plan.cells.slice());
  const fits = fitTest(cubeOf(facts.snapshot), building);
  const released = new IdSet(facts.snapshot, building.previous.released);
  const misplaced: number[] = [];
  for (let start = 0, end = 1; start < cells.length; start = end++) {
    if ((start & 0xfff) === 0) checkBudget();
    while (units && end < cells.length && units[end] === units[start]) end++;
    const fact = nodes[units?.[start] ?? start];
    const [actual, due] = [cells.subarray(start, end), planned.from(fact)];
    const isRight =
      !released.has(fact) &&
      actual.every((cell) => due.some((place) => fits(place, cell))) &&
      due.every((place) => actual.some((cell) => fits(place, cell)));
    if (!isRight) misplaced.push(fact);
  }
  return misplaced;
}

/** Whether a fact of a planned cell may lie in one of the cube's, which after a merge is above it. */
function fitTest({ snapshot, dimensions, hierarchy }: Cube, { plan }: Building) {
  const tests = plan.dimensions.map(({ property, members, coordinates }) => {
    const ids = members.map(({ term }) => snapshot.dictionary.find(term));
    const known: (boolean | undefined)[] = [];
    // A member that has moved in its hierarchy takes its facts along.
    const isAsStored = (member: number): boolean => {
      if (known[member] !== undefined) return known[member];
      const { parents } = members[member];
      const stored = hierarchy.ancestors(ids[member]);
      return (known[member] =
        ids[member] !== 0 &&
        hierarchy.parents.from(ids[member]).length <= parents.length &&
        parents.every((parent) => stored.includes(ids[parent]) && isAsStored(parent)));
    };
    const id = snapshot.dictionary.find(property);
    const actual = dimensions.find((dimension) => dimension.property === id)?.coordinates;
    return (place: number, cell: number) =>
      actual !== undefined &&
      isAsStored(coordinates[place]) &&
      indexOfSorted(hierarchy.ancestors(ids[coordinates[place]]), actual[cell]) >= 0;
  });
  return (place: number, cell: number) => tests.every((test) => test(place, cell));
}
