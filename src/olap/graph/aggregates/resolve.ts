/** From the aggregates that a step names to what each one reads and writes, on either back end. */
import type { Term } from '../../../rdf/term.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { measureProperty } from '../../definition/iris.js';
import type { Definition, MeasureFunction } from '../../definition/schema.js';
import { storedDefinition } from '../../definition/stored.js';
import { unknownName, wrongParameter } from '../../refusal.js';
import { givenAggregates, groupLink, type AggregatingStep } from './parameters.js';
import { partialProperty } from './stored-partials.js';

/** With neither a property nor a measure, it counts individuals. */
export interface Aggregate {
  function: MeasureFunction;
  property?: Term;
  measure?: string;
  /** The property of the result. */
  result: Term;
  /** The property of the partial results, if any are kept. */
  partials?: Term;
  /** What is left of an aggregated subject's values of `property`. */
  leaves: 'nothing' | 'result' | 'values';
  distinct?: boolean;
}

export function resolveAggregates(step: AggregatingStep, snapshot: Snapshot): Aggregate[] {
  const all = givenAggregates(step);
  return all.map(({ property, measure, as, distinct = step.distinct, ...given }): Aggregate => {
    if (measure !== undefined) {
      const definition = definitionWith(measure, snapshot);
      const name = definition.measures[measure].function;
      const result = as ?? measureProperty(definition, measure);
      const partials = partialProperty(name, result, JSON.stringify(measure));
      return { function: name, measure, result, partials, leaves: 'nothing' };
    }
    const name = given.function!;
    const isReplaced = property && all.some((one) => (one.as ?? one.property) === property);
    const isKept = !groupLink(step) && !step.isRollUp;
    return {
      function: name,
      property,
      result: as ?? property!,
      partials: as && partialProperty(name, as, property ?? ''),
      leaves: isReplaced ? 'result' : isKept ? 'values' : 'nothing',
      distinct,
    };
  });
}

export const countsIndividuals = ({ property, measure }: Aggregate): boolean =>
  property === undefined && measure === undefined;

/** Whether a value that comes twice can change the result. */
export const mindsRepeats = ({ function: name }: Aggregate): boolean =>
  name !== 'min' && name !== 'max' && name !== 'count-distinct';

function definitionWith(measure: string, snapshot: Snapshot): Definition {
  const definition = storedDefinition(snapshot);
  if (!definition) {
    throw wrongParameter('measure', 'The cube has no definition. Give "property" and "function".');
  }
  if (Object.hasOwn(definition.measures, measure)) return definition;
  const known = Object.keys(definition.measures);
  throw wrongParameter('measure', unknownName('measure', JSON.stringify(measure), known));
}
