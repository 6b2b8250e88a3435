import { z } from 'zod';
import { iri, tripleTerm } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { TYPE, withSuffix } from '../cube/vocabulary.js';
import { IriGenerator } from '../generated-iris.js';
import { scoped, scopeOf } from '../graph/scope.js';
import { checkSelection, Selection, selectionShape } from '../graph/selection.js';
import { defineOperator, type Work } from '../operator.js';
import { iriParameter } from '../parameters/schemas.js';
import { batchesOf } from '../rows/quad-batches.js';

const parameters = scoped({
  predicate: iriParameter
    .optional()
    .describe('The predicate of the triples to reify. By default, any but rdf:type.'),
  type: iriParameter
    .optional()
    .describe("The type of the new nodes. By default, the predicate's IRI followed by -type."),
  subjectProperty: iriParameter
    .optional()
    .describe("Links a node to its triple's subject. By default, rdf:subject."),
  objectProperty: iriParameter
    .optional()
    .describe("Links a node to its triple's object. By default, rdf:object."),
  reifies: z
    .boolean()
    .optional()
    .describe(
      'Whether a node also has its triple as its rdf:reifies, which is RDF 1.2. By default it has not.',
    ),
  ...selectionShape,
});

export const reify = defineOperator({
  summary: 'Adds a node for each triple, so that triples can be grouped like individuals.',
  parameters,
  check: checkSelection,
  passes: [{ derive }],
});

function derive(step: z.output<typeof parameters>, work: Work): void {
  const { snapshot, builder } = work;
  const { dictionary, added } = builder;
  const scope = scopeOf(snapshot, step);
  const selection = new Selection(snapshot, step);
  const generator = new IriGenerator(dictionary, 'statement');
  const typeProperty = dictionary.intern(TYPE);
  const subjectProperty = dictionary.intern(step.subjectProperty ?? iri(rdf.subject));
  const objectProperty = dictionary.intern(step.objectProperty ?? iri(rdf.object));
  const reifies = step.reifies ? dictionary.intern(iri(rdf.reifies)) : 0;
  const predicates = step.predicate
    ? [snapshot.dictionary.find(step.predicate)]
    : snapshot.tensor.predicates.filter((predicate) => predicate !== typeProperty);

  for (const predicate of predicates) {
    let type = 0;
    for (const { subjects, objects, graphs } of batchesOf(snapshot.tensor.slice(predicate), work)) {
      for (let row = 0; row < subjects.length; row++) {
        const graph = graphs[row];
        if (!scope.has(graph) || !selection.has(subjects[row], graph)) continue;
        if ((row & 0x3ff) === 0) checkBudget();
        generator.add(subjects[row]).add(predicate).add(objects[row]);
        if (graph !== DEFAULT_GRAPH) generator.add(graph);
        const node = generator.intern();
        type ||= dictionary.intern(step.type ?? withSuffix(dictionary.term(predicate), '-type'));
        added.push(node, typeProperty, type, graph);
        added.push(node, subjectProperty, subjects[row], graph);
        added.push(node, objectProperty, objects[row], graph);
        if (reifies === 0) continue;
        const [s, p, o] = [subjects[row], predicate, objects[row]].map((id) => dictionary.term(id));
        added.push(node, reifies, dictionary.intern(tripleTerm(s, p, o)), graph);
      }
    }
  }
}
