/** A suggestion for W3C Data Cube and QB4OLAP data, from its structure definition. */
import { isIri } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { mergeWarnings, type Warning } from '../../../rdf/warnings.js';
import type { DimensionDefinition } from '../../definition/schema.js';
import type { Draft, Guess, Omission } from '../draft.js';
import { countMeasure, measureNames } from '../guess/measures.js';
import { noteTotalMembers } from '../guess/totals.js';
import { counted, listed, NameSet } from '../names.js';
import { guessFromNodes } from '../rdf/draft-class.js';
import { profileNodes } from '../rdf/profile-nodes.js';
import { QB, type Triples } from '../rdf/triples.js';
import { codedDimension, totalsAmong } from './code-lists.js';
import { componentsOf, type Component } from './components.js';
import { declaredLevels } from './levels.js';
import { declaredMeasure } from './measures.js';

/** A dimension or an attribute of such a name says what the numbers are. */
const UNIT =
  /^(unit|units|unitMeasure|unit_measure|unitMult|currency|indicator|indic(_\w+)?|statistic|measure)$/i;

/** Undefined if nothing is an observation of a data set. */
export function draftFromDataCube(triples: Triples): Draft | undefined {
  const dataSets = triples
    .tally(`${QB}dataSet`)
    .filter(([id]) => isIri(triples.dictionary.term(id)));
  if (dataSets.length === 0) return undefined;
  const [dataSet] =
    dataSets.find(([id]) => triples.values(id, `${QB}structure`).length > 0) ?? dataSets[0];
  const inDataSet = triples.id(`${QB}dataSet`);
  const observations = triples.reach([dataSet], { property: inDataSet, back: true }).sort();
  const others = dataSets.filter(([id]) => id !== dataSet);
  const typed =
    triples.tally(rdf.type).find(([id]) => id === triples.id(`${QB}Observation`))?.[1] ?? 0;

  const facts: Draft['facts'] = {
    value: {
      class: triples.spellTerm(`<${QB}Observation>`),
      ...((others.length > 0 || typed > observations.length) && {
        where: [{ property: triples.spell(inDataSet), value: triples.spell(dataSet) }],
      }),
    },
    why: [
      `The data set ${triples.spell(dataSet)} has ${counted(observations.length, 'observation')}.`,
    ],
  };
  const warnings: Warning[] = [];
  if (others.length > 0) {
    const sizes = others
      .slice(0, 20)
      .map(([id, count]) => `${triples.dictionary.term(id)} (${count})`);
    facts.why.push(
      `A cube holds one data set. For another, change "where", and the rest if its structure differs: ${sizes.join(', ')}.`,
    );
    const message =
      'The data holds further data sets, which are not in the cube. "facts.where" chooses one.';
    warnings.push({
      code: 'other-data-sets',
      message,
      count: others.length,
      example: triples.dictionary.term(others[0][0]),
    });
  }

  const components = componentsOf(triples, dataSet, observations);
  if (!components.some(({ path }) => path)) {
    facts.why.push(
      'Its structure definition is not in the data, so the rest is guessed from the observations.',
    );
    const message =
      "A data set's structure definition was not loaded, so its dimensions and measures are guessed.";
    warnings.push({
      code: 'no-structure',
      message,
      count: 1,
      example: triples.dictionary.term(dataSet),
    });
    return { ...guessFromNodes(triples, 'Observation', observations), facts, warnings };
  }
  return {
    facts,
    ...fromStructure(triples, dataSet, components, warnings),
    warnings: mergeWarnings(warnings),
    profiles: () => [profileNodes(triples, 'Observation', observations)],
  };
}

function fromStructure(
  triples: Triples,
  dataSet: number,
  components: Component[],
  warnings: Warning[],
) {
  const omitted: Omission[] = [];
  const isUnit = ({ property }: Component) => UNIT.test(triples.name(property));
  const present = components.filter((component) => {
    const { path, kind, property, values } = component;
    const isAside = kind === 'attribute' && !(isUnit(component) && values.length > 1);
    if (!path || isAside)
      omitted.push({
        name: triples.spell(property),
        why: path ? 'an attribute' : 'declared, but no observation has a value',
      });
    return path && !isAside;
  });

  const dimensionNames = new NameSet();
  const dimensions = present
    .filter(({ kind }) => kind !== 'measure')
    .map((component) => {
      const { name, value, why } = dimensionOf(triples, component, omitted, warnings);
      if (isUnit(component) && component.values.length > 1) {
        why.push('It says what the numbers are, so every table needs it in "by" or "where".');
        const message =
          'The observations are in several units, or of several indicators. A table adds those up unless it groups or filters by that dimension.';
        warnings.push({ code: 'mixed-units', message, count: 1, example: name });
      }
      return { name: dimensionNames.take(name, triples.name(component.property)), value, why };
    });

  const units = components
    .filter((component) => isUnit(component) && component.values.length === 1)
    .map(({ values }) => values[0]);
  const context = [
    ...units.map((id) => triples.name(id)),
    ...[...units, dataSet].flatMap((id) => triples.labels(id)),
  ];
  const names = measureNames(dimensions, []);
  const measures = present
    .filter(({ kind }) => kind === 'measure')
    .map((component) => declaredMeasure(triples, component, context, warnings))
    .map((measure) => ({ ...measure, name: names.take(measure.name) }));
  return { dimensions, measures: [...measures, countMeasure(names)], omitted };
}

function dimensionOf(
  triples: Triples,
  component: Component,
  omitted: Omission[],
  warnings: Warning[],
): Guess<DimensionDefinition> {
  const found =
    component.kind === 'level'
      ? declaredLevels(triples, component, omitted)
      : codedDimension(triples, component);
  const totals = [
    ...new Set([
      ...totalsAmong(triples, component.values),
      ...('inner' in found ? found.inner : []),
    ]),
  ];
  if ('strays' in found && found.strays.length > 0)
    found.why.push(
      `These belong to no declared level, and are (unknown) above the finest: ${listed(found.strays.map((id) => triples.dictionary.term(id)))}.`,
    );
  if (totals.length > 0) {
    warnings.push(
      noteTotalMembers(
        found,
        totals.map((id) => triples.dictionary.term(id)),
      ),
    );
  }
  return found;
}
