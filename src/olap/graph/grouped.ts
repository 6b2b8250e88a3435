/** A defined cube remembers which of its facts' properties an abstraction has changed. */
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { cubeOf } from '../cube/cube.js';
import { ckr } from '../cube/vocabulary.js';
import { isDefined } from '../definition/stored.js';
import type { Work } from '../operator.js';
import type { ScopeParameters } from './scope.js';

/** Whether the cube is a defined one, and the step's scope has one of its modules. */
export function reachesFacts({ graphs }: ScopeParameters, snapshot: Snapshot): boolean {
  const isModule = (graph: string) => {
    const id = snapshot.dictionary.find(graph);
    return id !== 0 && cubeOf(snapshot).ownerOf(id) !== ABSENT;
  };
  return isDefined(snapshot) && (graphs?.some(isModule) ?? true);
}

export function markGrouped(step: ScopeParameters, properties: number[], work: Work): void {
  if (properties.length === 0 || !reachesFacts(step, work.snapshot)) return;
  const { added, dictionary } = work.builder;
  const [cube, grouped, graph] = [iri(qc.cube), iri(qc.grouped), ckr.global].map((term) =>
    dictionary.intern(term),
  );
  for (const property of properties) added.push(cube, grouped, property, graph);
}
