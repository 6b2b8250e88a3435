import { TYPE } from '../../../olap/cube/vocabulary.js';
import { iri } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { tripleTermSql } from '../../expressions/triples/parts.js';
import { text } from '../../sql/text.js';
import { DEFAULT_GRAPH } from '../../warehouse/snapshot.js';
import { generatedIri } from '../generated-iris.js';
import { Modules } from '../graph/modules.js';
import { ofSelected } from '../graph/selection.js';
import type { ParametersOf, Phase } from '../operator.js';

export const reify: Phase<ParametersOf<'reify'>> = async (step, snapshot, workspace) => {
  const modules = await Modules.of(step, snapshot, workspace);
  const predicates = step.predicate
    ? [step.predicate]
    : [...snapshot.predicates.keys()].filter((predicate) => predicate !== TYPE);
  const node = generatedIri('statement', ['s', 'p', 'o', `nullif(g, ${text(DEFAULT_GRAPH)})`]);
  const type = step.type ? text(step.type) : `concat(left(p, length(p) - 1), '-type>')`;
  const statements = [
    [text(TYPE), type],
    [text(step.subjectProperty ?? iri(rdf.subject)), 's'],
    [text(step.objectProperty ?? iri(rdf.object)), 'o'],
    ...(step.reifies ? [[text(iri(rdf.reifies)), tripleTermSql('s', 'p', 'o')]] : []),
  ];
  return {
    added: `SELECT node AS s, property AS p, value AS o, g
      FROM (SELECT ${node} AS node, * FROM ${await ofSelected(step, predicates, modules)})
      LATERAL VIEW stack(${statements.length}, ${statements.flat().join(', ')}) AS property, value`,
    keepsGraphs: true,
  };
};
