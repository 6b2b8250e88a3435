/** Three small paths stand for the kinds that the planner must serve: a range, a magic predicate and a join on a filter. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { ACCESS_PATHS } from '#dist/sparql/access/access-paths.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { answer, snapshotOf } from '../support/in-process.js';

const SIZE = 3000;
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const number = (n) => `"${n}"^^<http://www.w3.org/2001/XMLSchema#integer>`;
const snapshot = snapshotOf(
  Array.from(
    { length: SIZE },
    (_, i) => `<urn:s${i}> <urn:n> ${number(i)} .\n<urn:s${i}> <urn:kind> <urn:k${i % 1000}> .\n`,
  ).join(''),
);

/** `numbersOf` gives, for the value of what it needs, the numbers whose subjects match. */
function offerOf(name, variables, { dictionary }, { needs = [], rows, numbersOf, ...rest }) {
  function* find([given], size) {
    for (let probe = 0; probe < size; probe++) {
      const found = numbersOf(given && dictionary.number(given[probe])).filter((n) => n < SIZE);
      const columns = [(n) => `<urn:s${n}>`, number].map((termOf) =>
        Uint32Array.from(found, (n) => dictionary.find(termOf(n))),
      );
      yield { probes: new Uint32Array(found.length).fill(probe), columns };
    }
  }
  return {
    needs,
    variables,
    filters: [],
    estimate: { rows, distinct: new Map(variables.map((variable) => [variable, rows])) },
    cost: (input) => input * (1 + rows),
    step: () => ({ type: 'lookup', name, detail: variables.join(' '), needs, variables, find }),
    ...rest,
  };
}

const upTo = (end) => Array.from({ length: end }, (_, n) => n);
const valueOf = (term, planning) => planning.dictionary.number(planning.constant(term).id);

const onFilters = {
  offer: ({ subject, predicate, object }, filters, planning) =>
    filters.flatMap((filter) => {
      const [own, other] = filter.operands ?? [];
      if (predicate !== '<urn:n>' || own?.variable !== object) return [];
      const offer = (name, rest) =>
        offerOf(name, [subject, object], planning, { filters: [filter], ...rest });
      if (filter.name === '<' && other.term) {
        const rows = valueOf(other.term, planning);
        return [offer('range', { rows, numbersOf: () => upTo(rows), isExact: true })];
      }
      const needed = other?.operands?.[0].variable;
      if (filter.name !== '=' || other.name !== '+') return [];
      return [offer('near', { needs: [needed], rows: 1, numbersOf: (n) => [n, n + 1, n + 2] })];
    }),
};

/** `(?subject ?number) <urn:below> LIMIT` */
const magic = {
  claim: (patterns, planning) =>
    patterns
      .filter(({ predicate }) => predicate === '<urn:below>')
      .map((call) => {
        const at = (node, name) =>
          patterns.find((one) => one.subject === node && one.predicate === `<${RDF}${name}>`);
        const rest = at(call.subject, 'rest');
        const firsts = [at(call.subject, 'first'), at(rest.object, 'first')];
        const needs = call.object.startsWith('?') ? [call.object] : [];
        const variables = firsts.map(({ object }) => object);
        const numbersOf = (given) => upTo(given ?? valueOf(call.object, planning));
        return {
          patterns: [call, rest, ...firsts, at(rest.object, 'rest')],
          offer: offerOf('below', variables, planning, { needs, rows: 3, numbersOf }),
        };
      }),
};

ACCESS_PATHS.push(onFilters, magic);
after(() => ACCESS_PATHS.splice(-2));

function run(where, variables, options) {
  const text = `SELECT ${variables} { ${where} }`;
  const { steps } = new Execution(snapshot, parseQuery(text), options).explain(false);
  const rows = answer(snapshot, text, options).map((row) =>
    Object.values(row)
      .map((term) => /\d+/.exec(term)[0])
      .join(' '),
  );
  return { operators: steps.map(({ operator }) => operator), rows: rows.sort() };
}

test('an exact offer replaces its filter, and goes first where that is cheaper', () => {
  assert.deepEqual(run('?s <urn:kind> ?k ; <urn:n> ?n FILTER (?n < 3)', '?k'), {
    operators: ['range', 'index join'],
    rows: ['0', '1', '2'],
  });
});

test('a slice is probed where that is cheaper than an offer', () => {
  assert.deepEqual(run('?s <urn:kind> <urn:k5> ; <urn:n> ?n FILTER (?n < 2000)', '?n'), {
    operators: ['scan', 'merge join', 'filter'],
    rows: ['1005', '5'],
  });
});

test('an offer joins patterns that share only a filter, which is tested after an inexact one', () => {
  const where = '?a <urn:kind> <urn:k5> ; <urn:n> ?m . ?b <urn:n> ?n FILTER (?n = ?m + 1)';
  assert.deepEqual(run(where, '?a ?b'), {
    operators: ['scan', 'merge join', 'near', 'filter'],
    rows: ['1005 1006', '2005 2006', '5 6'],
  });
});

test('claimed patterns are not matched in the data, and join on what is bound', () => {
  assert.deepEqual(run('(?s ?n) <urn:below> 2', '?s').rows, ['0', '1']);
  assert.deepEqual(run('(?s ?n) <urn:below> 9 FILTER (?n = 4.0)', '?s').rows, ['4']);
  assert.deepEqual(run('(?s ?s) <urn:below> 9', '?s').rows, []);
  const optional = 'VALUES ?s { <urn:s1> <urn:s7> } OPTIONAL { (?s ?n) <urn:below> 5 }';
  for (const batchSize of [1, 100])
    assert.deepEqual(run(optional, '?s ?n', { batchSize }).rows, ['1 1', '7']);
});

test('a claim waits for the variable that it needs, under every planner', () => {
  for (const planner of [undefined, 'dof', 'written']) {
    const { rows } = run('(?s ?n) <urn:below> ?m . <urn:s2> <urn:n> ?m', '?n', { planner });
    assert.deepEqual(rows, ['0', '1']);
  }
  assert.throws(() => run('(?s ?n) <urn:below> ?m', '?n'), /needs a value for \?m/);
});
