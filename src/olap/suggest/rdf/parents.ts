/** Finds the tree that some nodes lie in. */
import { rdfs } from '../../../rdf/vocabulary.js';
import { spread } from '../profile.js';
import { DEEPEST, isShallowTree } from '../tree.js';
import { PARENT } from '../vocabulary.js';
import { gather } from '../../../runtime/memory/buffers.js';
import { SKOS, type Step, type Triples } from './triples.js';

export interface Tree {
  /** From a node to its parents. */
  path: string;
  /** The nodes that have a child. */
  inner: Set<number>;
}

/** `declared` are the steps that a code list names. Undefined if the nodes have no parents, or those run in a circle. */
export function treeAbove(
  triples: Triples,
  nodes: Uint32Array,
  declared: Step[] = [],
): Tree | undefined {
  const named = triples
    .sorted(triples.propertiesOf(gather(nodes, spread(nodes.length, 500))).keys())
    .filter((property) => PARENT.test(triples.name(property).toLowerCase().replace(/[_-]/g, '')));
  const choices: Step[][] = [
    declared,
    [
      { property: triples.id(`${SKOS}broader`) },
      { property: triples.id(`${SKOS}narrower`), back: true },
    ],
    [{ property: triples.id(rdfs.subClassOf) }],
    ...named.map((property) => [{ property }]),
  ];
  for (const steps of choices) {
    const tree = climb(triples, nodes, steps);
    if (tree) return tree;
  }
  return undefined;
}

function climb(triples: Triples, nodes: Uint32Array, steps: Step[]): Tree | undefined {
  const parents = new Map<number, number[]>(Array.from(nodes, (node) => [node, []]));
  const inner = new Set<number>();
  const used = new Set<Step>();
  for (let front = [...nodes], depth = 0; front.length > 0; depth++) {
    if (depth === DEEPEST) return undefined;
    const next: number[] = [];
    for (const step of steps) {
      const { starts, ends } = triples.pairs(front, step);
      ends.forEach((parent, i) => {
        const own = parents.get(front[starts[i]])!;
        if (parent === front[starts[i]] || own.includes(parent)) return;
        own.push(parent);
        inner.add(parent);
        used.add(step);
        if (!parents.has(parent)) next.push(parent);
        if (!parents.has(parent)) parents.set(parent, []);
      });
    }
    front = next;
  }
  if (used.size === 0 || !isShallowTree(nodes, (node) => parents.get(node)!)) return undefined;
  const path = steps.filter((step) => used.has(step)).map((step) => triples.spellStep(step));
  return { path: path.join('|'), inner };
}
