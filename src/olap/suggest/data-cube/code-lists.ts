/** A dimension of a plain Data Cube: periods, a tree of codes, or a flat list. */
import { OWL } from '../../../rdf/vocabulary.js';
import { DATE_LEVELS, type DateLevel, type DimensionDefinition } from '../../definition/schema.js';
import type { Guess } from '../draft.js';
import { counted, NameSet } from '../names.js';
import { treeAbove } from '../rdf/parents.js';
import { QB, SKOS, type Step, type Triples } from '../rdf/triples.js';
import { TOTAL_LABEL } from '../vocabulary.js';
import type { Component } from './components.js';

const GRAINS: [DateLevel, RegExp][] = [
  ['day', /^\d{4}-\d\d-\d\d(T\d\d:\d\d\S*|Z|[+-]\d\d:\d\d)?$/],
  ['month', /^\d{4}-(0[1-9]|1[0-2])$/],
  ['quarter', /^\d{4}-Q[1-4]$/],
  ['year', /^\d{4}$/],
];

const TOTAL_CODE = /^(_?T|TOT|TOTAL|ALL|WLD|WORLD|1W|sex-T|(EU|EA)\d\d(_\d{4})?)$/i;
const MOST_LABELLED = 5000;

/** Also gives the values that lie above others. */
export function codedDimension(
  triples: Triples,
  { property, path, values }: Component,
): Guess<DimensionDefinition> & { inner: number[] } {
  const name = triples.name(property);
  const declared = `The structure declares ${triples.spell(property)}, which has ${counted(values.length, 'value')}.`;
  const grains = Array.from(values, (id) =>
    GRAINS.findIndex(([, pattern]) => pattern.test(triples.name(id))),
  );
  const isTime = /period|time|date|year|month|quarter/i.test(
    name + triples.dictionary.term(values[0]),
  );
  if (isTime && !grains.includes(-1)) {
    const finest = grains.reduce((one, other) => Math.min(one, other));
    const levels = DATE_LEVELS.slice(DATE_LEVELS.indexOf(GRAINS[finest][0])).filter(
      (level) => level !== 'week',
    );
    const inner = triples.sorted(values.filter((_, i) => grains[i] > finest));
    return { name, value: { date: path, levels }, why: [`${declared} They are periods.`], inner };
  }
  const tree = treeAbove(triples, values, parentSteps(triples, property));
  if (!tree)
    return {
      name,
      value: { levels: { [new NameSet().take(name)]: path } },
      why: [declared],
      inner: [],
    };
  return {
    name,
    value: { from: path, parent: tree.path },
    why: [`${declared} Its code list is a tree, whose top is level1.`],
    inner: triples.sorted(values.filter((value) => tree.inner.has(value))),
  };
}

/** `qb:parentChildProperty` leads down, unless it is given as the inverse of one that leads up. */
function parentSteps(triples: Triples, property: number): Step[] {
  return triples
    .values(triples.values(property, `${QB}codeList`), `${QB}parentChildProperty`)
    .flatMap((down) => [
      { property: down, back: true },
      ...triples.values(down, `${OWL}inverseOf`).map((up) => ({ property: up })),
    ]);
}

/** The values whose code or label says that they are a total of the others. */
export function totalsAmong(triples: Triples, values: Uint32Array): number[] {
  if (values.length < 2) return [];
  const isTotal = (id: number) => {
    const name = triples.name(id);
    const isAskable = values.length <= MOST_LABELLED;
    const labels = isAskable ? triples.labels(id) : [];
    if ((labels.length > 0 ? labels : [name]).some((label) => TOTAL_LABEL.test(label))) return true;
    // In a long list a letter is just the next code: T is a sector of the economy, and ALL a currency.
    if (labels.length > 0 && name.length <= 3 && !/^(_T|1W|WLD)$/.test(name) && values.length > 5)
      return false;
    const notations = isAskable
      ? triples.values(id, `${SKOS}notation`).map((code) => triples.name(code))
      : [];
    return [name, ...notations].some((code) => TOTAL_CODE.test(code));
  };
  return triples.sorted(values.filter(isTotal));
}
