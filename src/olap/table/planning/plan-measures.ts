/** What each measure of a request aggregates. */
import type { Term } from '../../../rdf/term.js';
import { isVariable, type Expression, type Query } from '../../../sparql/algebra/algebra.js';
import { expressionVariables } from '../../../sparql/algebra/variables.js';
import { variableName } from '../../definition/facts.js';
import { parseExpression, parsePattern } from '../../definition/fragments.js';
import {
  definedSource,
  resolveMeasure,
  routesOf,
  type Source,
} from '../../definition/measure-values.js';
import { inParameter, Problem } from '../../definition/refusal.js';
import type { MeasureFunction } from '../../definition/schema.js';
import { resolveIri } from '../../parameters/prefixes.js';
import { unknownName, wrongParameter } from '../../refusal.js';
import type { CubeReader } from '../cube-reader.js';
import { derived } from '../derived.js';
import type { OwnMeasure, TableRequest } from './request.js';

export type PlannedMeasure = { name: string; column: string; function: MeasureFunction } & (
  | { kind: 'facts'; source: Source }
  /** A defined measure of a rolled-up cube. */
  | { kind: 'summaries' }
  /** Each cell's statements of a property, in a cube without a definition. */
  | { kind: 'statements'; property: Term }
  /** `group` is the pattern as text. Without a `value`, solutions are counted. */
  | { kind: 'pattern'; query: Query; group: string; value?: Expression; per: 'solution' | 'cell' }
);

export function planMeasures(
  reader: CubeReader,
  { measures, facts, cells }: TableRequest,
): PlannedMeasure[] {
  const lists = facts || cells;
  if (lists && reader.facts) return [];
  const wanted = measures ?? (lists ? [] : usualMeasures(reader));
  return wanted.map((measure, i) =>
    inParameter(`measures[${i}]`, () =>
      typeof measure === 'string'
        ? planDefined(reader, measure)
        : planOwn(reader, measure, `measures[${i}]`),
    ),
  );
}

function usualMeasures(reader: CubeReader): string[] {
  const { facts, dropped } = reader;
  if (!facts) {
    throw wrongParameter(
      'measures',
      'The cube defines none, so give one such as {"function": "sum", "of": PROPERTY}.',
    );
  }
  if (dropped.length > 0) {
    const message = 'The table leaves out measures that a second roll-up dropped.';
    reader.warn({ code: 'measure-left-out', message, count: dropped.length, example: dropped[0] });
  }
  return Object.keys(facts.definition.measures).filter((name) => !dropped.includes(name));
}

export function planDefined(reader: CubeReader, name: string): PlannedMeasure {
  const { facts, snapshot } = reader;
  const defined = facts?.definition.measures ?? {};
  if (!facts || !Object.hasOwn(defined, name)) {
    throw new Problem(
      `${unknownName('measure', JSON.stringify(name), Object.keys(defined))} One of your own is written {"function", "of"}.`,
    );
  }
  const named = { name, column: variableName(name), function: defined[name].function };
  if (reader.dropped.includes(name)) {
    throw new Problem(
      `A second roll-up dropped "${name}", since a ${named.function} cannot be combined. Ask the cube of facts.`,
    );
  }
  if (reader.isRolledUp) return { ...named, kind: 'summaries' };
  const source = derived(snapshot, ['source', name], () => definedSource(facts, name));
  for (const route of routesOf(source)) reader.checkIntact(route);
  return { ...named, kind: 'facts', source };
}

function planOwn(reader: CubeReader, measure: OwnMeasure, parameter: string): PlannedMeasure {
  const { of, pattern } = measure;
  const shortOf = of?.replace(/^[?$]/, '').replace(/^<?\w+:[^\s<>]*?([^/#:<>\s]+)>?$/, '$1');
  const name = measure.name ?? [measure.function, shortOf ?? []].flat().join('_');
  const named = { name, column: variableName(name), function: measure.function };
  if (reader.isRolledUp) {
    throw new Problem(
      'The cube is rolled up, so it has only the measures that it defines. Ask the cube that it was made of.',
    );
  }
  if (pattern !== undefined)
    return { ...named, kind: 'pattern', ...planPattern(reader, measure, pattern) };
  if (!reader.asked)
    return { ...named, kind: 'statements', property: statedProperty(reader, measure) };
  const refusal = (key: string[], problem: string) =>
    wrongParameter([parameter, ...key].join('.'), problem);
  const source = resolveMeasure(reader.asked, measure, refusal, (path) => reader.route(path));
  for (const route of routesOf(source)) reader.checkIntact(route);
  return { ...named, kind: 'facts', source };
}

function statedProperty(
  { snapshot: { dictionary, tensor }, prefixes }: CubeReader,
  { of }: OwnMeasure,
): Term {
  if (of === undefined) {
    throw new Problem(
      'A cube without a definition has no facts, so a measure needs a property under "of", or a "pattern".',
    );
  }
  const resolved = resolveIri(of, prefixes);
  if ('problem' in resolved) throw new Problem(resolved.problem);
  if (tensor.slice(dictionary.find(resolved.term))) return resolved.term;
  throw new Problem(
    unknownName(
      'property',
      resolved.term,
      Array.from(tensor.predicates, (id) => dictionary.term(id)),
    ),
  );
}

function planPattern(
  { prefixes }: CubeReader,
  { of, expression, per = 'solution' }: OwnMeasure,
  pattern: string,
) {
  const { query, group } = parsePattern(pattern, prefixes);
  const { variables } = query.pattern;
  if (of !== undefined && !isVariable(of)) {
    throw new Problem(`With "pattern", "of" is one of its variables: ${variables.join(', ')}.`);
  }
  const text = of ?? expression;
  const value = text === undefined ? undefined : parseExpression(text, prefixes);
  const stray =
    value && [...expressionVariables(value)].find((variable) => !variables.includes(variable));
  if (stray) throw new Problem(unknownName('variable', stray, variables));
  return { query, group, value, per };
}
