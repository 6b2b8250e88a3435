/** What a table counts: facts, statements, a pattern's solutions, or just cells. */
import type { Term } from '../../../rdf/term.js';
import type { Axes } from '../axes.js';
import type { Context } from '../context.js';
import { placementOf } from '../placement.js';
import { inGraph, type Lines } from '../syntax.js';

export interface Units {
  /** Binds the units that pass `where`, with their columns. */
  lines: Lines;
  /** Those that tell units apart, and those that measures need. */
  variables: string[];
  /** Whether a unit may come several times. */
  repeats: boolean;
}

export function factUnits(
  { cells, cell, module, fact, typed, inOneCell }: Context,
  { levels, paths, repeats }: Axes,
): Units {
  return {
    lines: [
      ...cells.modules(cell, module, ['asserted']),
      ...levels,
      inGraph(module, typed),
      ...paths,
    ],
    variables: inOneCell ? [fact.variable, module] : [fact.variable],
    repeats: repeats || !inOneCell,
  };
}

export function cellUnits({ cells, cell }: Context, { levels, repeats }: Axes): Units {
  return { lines: [...cells.all(cell), ...levels], variables: [cell], repeats };
}

/** `triple` has the statement's three parts, each a variable or a term. Without `properties`, all are meant. */
export function statementUnits(
  { names, cells, cell, module }: Context,
  { levels, repeats }: Axes,
  triple: string[],
  properties: Term[],
): Units {
  const { snapshot } = names;
  const predicates =
    properties.length > 0
      ? properties.map((term) => snapshot.dictionary.find(term))
      : snapshot.tensor.predicates;
  const kinds = cells.kindsAmong(placementOf(snapshot, predicates).graphs);
  return {
    lines: [...cells.modules(cell, module, kinds), ...levels, inGraph(module, triple.join(' '))],
    variables: [cell, ...triple.filter((part) => part[0] === '?')],
    repeats: repeats || kinds.length > 1,
  };
}
