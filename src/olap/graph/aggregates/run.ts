/** Runs the aggregates of an abstraction. */
import type { Term } from '../../../rdf/term.js';
import type { Work } from '../../operator.js';
import { activeAggregates, predicateSizes } from './checks.js';
import { Gatherer } from './gatherer.js';
import { countIndividuals } from './individuals.js';
import type { AggregatingStep } from './parameters.js';
import { countsIndividuals } from './resolve.js';
import { removeSourceCounts } from './source-counts.js';
import type { Subjects } from './subjects.js';

interface Outcome {
  /** The predicates whose triples it has seen to. */
  handled: Term[];
  /** Those of them that were aggregated, and have lost a triple. */
  changed: number[];
}

export function runAggregates(step: AggregatingStep, subjects: Subjects, work: Work): Outcome {
  const { snapshot, part, parts } = work;
  const sizes = predicateSizes(snapshot);
  const { aggregates, warnings } = activeAggregates(step, snapshot, sizes);
  if (part === 0) for (const warning of warnings) work.warn(warning);
  const outcome: Outcome = { handled: step.isRollUp ? removeSourceCounts(work) : [], changed: [] };

  aggregates.forEach((aggregate, i) => {
    const { property, result, partials } = aggregate;
    outcome.handled.push(...[property, result, partials].filter((term) => term !== undefined));
    // The work is divided only if each subject's values are its own, and so neighbouring rows.
    // Otherwise one portion does all of it.
    const hasEarlier = partials !== undefined && (sizes.has(partials) || sizes.has(result));
    const isDivided = 'selection' in subjects && property !== undefined && !hasEarlier;
    if (!isDivided && i % parts !== part) return;
    if ('grouping' in subjects && countsIndividuals(aggregate))
      return countIndividuals(aggregate, subjects.grouping, work);
    const changed = new Gatherer(aggregate, subjects, step, work).run(isDivided);
    if (changed) outcome.changed.push(snapshot.dictionary.find(property!));
  });
  return outcome;
}
