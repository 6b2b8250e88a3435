/** A small defined cube, in which one fact lies in three cells and one topic has two fields. */
import { EX, transform, trig } from '../olap/run.js';

const PAPERS = trig(`
  :rdf :field :computing . :sql :field :computing . :moss :field :biology , :botany .
  :p1 a :Paper ; :topic :rdf , :sql , :moss ; :venue :vldb ; :pages 10 .
  :p2 a :Paper ; :topic :rdf ; :venue :vldb ; :pages 10 .
  :p3 a :Paper ; :topic :sql ; :venue :vldb ; :pages 10 .
  :p4 a :Paper ; :topic :moss ; :venue :nature ; :pages 7 .
  :p5 a :Paper ; :topic :moss ; :venue :nature .`);

const definition = {
  prefixes: { ex: EX },
  facts: { class: 'ex:Paper' },
  dimensions: { subject: { levels: { topic: 'ex:topic', field: 'ex:topic/ex:field' } } },
  measures: {
    papers: { function: 'count' },
    length: { function: 'sum', of: 'ex:pages' },
    mean: { function: 'avg', of: 'ex:pages' },
    long: { function: 'sum', expression: 'IF(?pages > 8, 1, 0)', with: { pages: 'ex:pages' } },
  },
};

export const definedPapers = () => transform(PAPERS, [{ operator: 'build-cube', definition }]);

export const rollPapers = (subject, abstraction) => ({
  operator: 'roll-up',
  levels: { subject },
  abstraction,
});

export const byVenue = (aggregates) => ({
  operator: 'group-by-properties',
  groupingProperties: [':venue'],
  groupingPredicate: ':group',
  aggregates,
});
