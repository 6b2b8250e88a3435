/** A triple pattern in the knowledge of a cell: the default graph, the meta graphs, and the modules of the cells that cover it. */
import {
  isOpenTripleTerm,
  isVariable,
  type Operand,
  type Triple,
} from '../../../sparql/algebra/algebra.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import { metaGraphs } from '../../cube/meta-graphs.js';
import { batchesOf, WHOLE } from '../../rows/quad-batches.js';
import type { Context } from '../context.js';
import { onlyGraph, placementOf, type Placement, type QuadTest } from '../placement.js';
import { inexpressible, inGraph, union, type Lines } from '../syntax.js';

const MOST_LISTED = 1000;

const isFree = (part: Operand): boolean => isVariable(part) || isOpenTripleTerm(part);

function matching(
  { names: { snapshot } }: Context,
  { subject, predicate, object }: Triple,
): [predicates: number[], QuadTest] {
  const [s, p, o] = [subject, predicate, object].map((part) =>
    isFree(part) ? undefined : snapshot.dictionary.find(part),
  );
  return [
    p === undefined ? Array.from(snapshot.tensor.predicates) : [p],
    (own, other) => (s ?? own) === own && (o ?? other) === other,
  ];
}

export function placementOfTriple(context: Context, triple: Triple): Placement {
  return placementOf(context.names.snapshot, ...matching(context, triple));
}

/** The one graph that has all these triples, if every cell knows it. */
export function globalGraph(
  { names: { snapshot } }: Context,
  placement: Placement,
): number | undefined {
  const graph = onlyGraph(placement);
  return [DEFAULT_GRAPH, ...metaGraphs(snapshot)].find((own) => own === graph);
}

/** Binds the cell too. `parts` are the triple's, as the query writes them. A solution may come several times. */
export function inKnowledge(context: Context, triple: Triple, parts: string[]): Lines {
  const { names, cells, cell } = context;
  const { graphs } = placementOfTriple(context, triple);
  const text = parts.join(' ');
  const branches = metaGraphs(names.snapshot)
    .filter((graph) => graphs.has(graph))
    .map((graph) => [...cells.all(cell), inGraph(names.id(graph), text)]);
  if (graphs.has(DEFAULT_GRAPH)) {
    // Where the default graph is the union, it has the other cells' triples too.
    const tests = [
      `NOT EXISTS { ${inGraph(names.variable('graph'), text)} }`,
      ...alsoNamed(context, triple, parts),
    ];
    branches.push([...cells.all(cell), inGraph(undefined, text), `FILTER(${tests.join(' || ')})`]);
  }
  if (branches.length === 0 || [...graphs].some((graph) => cells.cube.ownerOf(graph) !== ABSENT)) {
    const module = names.variable('module');
    branches.unshift([
      ...cells.knowledge(cell, module, cells.kindsAmong(graphs)),
      inGraph(module, text),
    ]);
  }
  return union(branches);
}

/** A test for each triple that is both in the default graph and in a named one. */
function alsoNamed(context: Context, triple: Triple, parts: string[]): string[] {
  const { names } = context;
  const [predicates, matches] = matching(context, triple);
  const tests: string[] = [];
  for (const predicate of predicates) {
    for (const { subjects, objects, graphs } of batchesOf(
      names.snapshot.tensor.slice(predicate),
      WHOLE,
    )) {
      const isSame = (a: number, b: number) =>
        subjects[a] === subjects[b] && objects[a] === objects[b];
      for (let row = 0; row < graphs.length; row++) {
        if (graphs[row] !== DEFAULT_GRAPH || !matches(subjects[row], objects[row], DEFAULT_GRAPH))
          continue;
        if (!isSame(row, row - 1) && !isSame(row, row + 1)) continue;
        const same = [subjects[row], predicate, objects[row]].flatMap((id, i) =>
          isFree(parts[i]) ? `sameTerm(${parts[i]}, ${names.id(id)})` : [],
        );
        if (tests.push(`(${same.join(' && ') || 'true'})`) > MOST_LISTED) {
          throw inexpressible(
            `more than ${MOST_LISTED} triples of a pattern are both in the default graph and in a named one`,
          );
        }
      }
    }
  }
  return tests;
}
