/** What building a cube says of the data that it finds, on either back end. */
import type { Term } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';

export const undefinedCube = (): QuadcubeError =>
  new QuadcubeError(
    'invalid',
    'The dataset already holds a cube that has no definition. Build the new one in a dataset of its own.',
  );

export const rolledUpCube = (): QuadcubeError =>
  new QuadcubeError(
    'invalid',
    'The cube is rolled up, so its facts cannot be placed anew, nor others added. Add to the cube that it was made of, and roll that up again.',
  );

export const homelessKnowledge = (cell: Term): QuadcubeError =>
  new QuadcubeError(
    'invalid',
    `The cell ${cell} holds knowledge besides facts, and the new dimensions have no place for it. Move or drop its modules first.`,
  );

export const DISSOLVED = {
  code: 'graphs-dissolved',
  message:
    "Named graphs are dissolved: the facts' triples go to cells, and the others to the default graph.",
};

export const STALE_INFERENCES = {
  code: 'stale-inferences',
  message:
    'The facts were placed anew, but what was inferred before is as it was. Run "infer" again.',
};

export const subclassInstances = (type: string): { code: string; message: string } => ({
  code: 'subclass-instances',
  message: `Nodes of a subclass of ${type} are no facts, since no rdf:type names that class itself. To count them, run "infer" and then "build-cube".`,
});
