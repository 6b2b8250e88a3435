/** Dropping and renaming whole graphs. A census says what that does to each segment, whose files stay. */
import type { Term } from '../../rdf/term.js';
import type { Workspace } from '../workspace.js';
import { Census } from './census.js';
import { editGraphs, type Edited, type GraphEdit } from './graph-edit.js';
import { moveGraphs, type Moves } from './graph-moves.js';
import { assemble } from './segments.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from './snapshot.js';

export interface GraphChange {
  moves: Moves;
  /** Of other graphs. */
  edited?: GraphEdit;
  /** Is told the predicates of which a target may get a quad twice, if there are any. */
  onRepeats?: (predicates: Term[]) => Promise<void>;
}

const UNEDITED: Edited = { segments: [], filled: new Set(), stayed: 0 };

export async function changeGraphs(
  source: SparkSnapshot,
  { moves: given, edited, onRepeats }: GraphChange,
  workspace: Workspace,
): Promise<{ snapshot: SparkSnapshot; added: number; removed: number }> {
  // The edited graphs go too, to come back as a segment of their own.
  const all = new Map([...given, ...(edited?.graphs ?? []).map((graph) => [graph, []] as const)]);
  const involved = new Set([...all.keys(), ...[...all.values()].flat()]);
  const census = await Census.of(source, [...involved], workspace);
  const moves = new Map([...all].filter(([graph]) => census.has(graph)));

  // Most of their jobs are too small to keep a cluster busy. Neither may outlive a failure of the other.
  const halves = [
    moveGraphs(source, moves, census, workspace),
    edited ? editGraphs(source, edited, census, workspace) : Promise.resolve(UNEDITED),
  ] as const;
  await Promise.allSettled(halves);
  const [moved, edits] = await Promise.all(halves);
  if (moves.size === 0 && edits.segments.length === 0)
    return { snapshot: source, added: 0, removed: 0 };
  if (moved.repeated.length > 0) await onRepeats?.(moved.repeated);

  const filled = new Set([...[...moves.values()].flat(), ...edits.filled]);
  const countNamed = (graphs: Iterable<Term>) =>
    [...graphs].filter((graph) => graph !== DEFAULT_GRAPH).length;
  const touched = [...new Set([...moves.keys(), ...filled])].filter((graph) => census.has(graph));
  const namedGraphs = source.namedGraphs - countNamed(touched) + countNamed(filled);
  const segments = [...moved.segments, ...edits.segments];
  const assembled = await assemble({ ...source.data, segments }, workspace, namedGraphs);
  const snapshot = assembled.withEmptyGraphs([], [...filled]);
  const removed = moved.departed - edits.stayed;
  return { snapshot, added: snapshot.size - source.size + removed, removed };
}
