/** The store and the query engine on the test's own thread, for tests that run thousands of cases. */
import { loadingOnDemand } from '#dist/runtime/on-demand.js';
import { readLines } from '#dist/formats/read/lines/read-lines.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { DISMISSED } from '#dist/sparql/parallel/team.js';
import { applyFragments } from '#dist/store/change/apply.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { ADD, REMOVE } from '#dist/store/delta/delta.js';
import { DeltaWriter } from '#dist/store/delta/delta-writer.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';

export function snapshotOf(nquads, shards = 1, placement = 'subject') {
  const builder = new FragmentBuilder(new Dictionary());
  const options = { name: 'test data', format: 'nquads', labelPrefix: '', lenient: false };
  assert.deepEqual(readLines(Buffer.from(nquads), builder, options).problems, []);
  return new Snapshot(
    applyFragments(new Snapshot(EMPTY_SNAPSHOT), [builder.finish()], shards, placement).snapshot,
  );
}

/** Helpers that come at once, each with a view of its own. All but the last take one part and leave. */
function teamOf(
  { data },
  query,
  { helpers, helperOptions, onHelp, mostRows = Infinity, ...options },
) {
  const contributions = [];
  return {
    mostRows,
    isWorthHelp: () => true,
    requestHelp(helpRequest) {
      for (let left = helpers; left > 0; left--) {
        helpRequest.counter[DISMISSED] = Number(left > 1 || helpers % 2 === 0);
        const helper = new Execution(new Snapshot(data), query, {
          ...options,
          ...helperOptions,
          helpRequest,
        });
        contributions.push(structuredClone(helper.help()));
      }
      onHelp?.(helpRequest, contributions);
    },
    receive: () => contributions.shift(),
  };
}

/** A boolean, or rows of terms: by variable name, or as `{ subject, predicate, object }`. */
export function answer(snapshot, text, options = {}) {
  const query = parseQuery(text);
  const team = options.helpers && teamOf(snapshot, query, options);
  const execution = new Execution(snapshot, query, { ...options, team });
  options.onPlan?.(execution.plan);
  return resultsOf(execution);
}

export function resultsOf(execution) {
  const { form, pattern } = execution.query;
  if (form === 'ask') return execution.ask();
  const rowsOf = (names, columns, size) =>
    Array.from({ length: size }, (_, row) =>
      Object.fromEntries(
        names.flatMap((name, i) =>
          columns[i]?.[row] ? [[name, execution.dictionary.term(columns[i][row])]] : [],
        ),
      ),
    );
  if (form === 'select') {
    const names = pattern.variables.map((variable) => variable.slice(1));
    return [...execution.solutions()].flatMap(({ columns, size }) => rowsOf(names, columns, size));
  }
  return [...execution.triples()].flatMap(({ subjects, predicates, objects, size }) =>
    rowsOf(['subject', 'predicate', 'object'], [subjects, predicates, objects], size),
  );
}

/** The same quads, as stored slices with some too many and some too few, and a delta that mends that. */
export function snapshotWithDelta(quads, shards, dice, placement) {
  const key = ({ subject, predicate, object, graph }) => [
    subject,
    predicate,
    object,
    ...(graph ? [graph] : []),
  ];
  const wanted = new Map(quads.map((quad) => [key(quad).join(' '), key(quad)]));
  const strays = quads.map((quad) =>
    key({ ...quad, object: dice.pick(quads).object, graph: dice.pick(quads).graph }),
  );
  const pool = [...wanted.values(), ...strays];
  const present = new Map(
    pool.filter(() => dice.chance(0.7)).map((terms) => [terms.join(' '), terms]),
  );
  let view = snapshotOf(
    [...present.keys()].map((line) => `${line} .\n`).join(''),
    shards,
    placement,
  );

  const delta = new DeltaWriter(view.data);
  const toggle = (terms) => {
    const line = terms.join(' ');
    const kind = present.delete(line) ? REMOVE : ADD;
    if (kind === ADD) present.set(line, terms);
    view = new Snapshot(delta.append({ quads: [[kind, ...terms]] }), view);
    if (dice.chance(0.2)) for (const one of view.tensor.delta.sliceDeltas.values()) void one.slice;
  };
  pool.filter(() => dice.chance(0.1)).forEach(toggle);
  for (const terms of pool)
    if (present.has(terms.join(' ')) !== wanted.has(terms.join(' '))) toggle(terms);
  return view;
}

/** For a test that plans searches on this thread, where no worker loads their code for it. */
export const loadSearches = () =>
  loadingOnDemand(() =>
    answer(
      snapshotOf('<urn:s> <urn:p> "word" .'),
      `SELECT * { ?s <http://jena.apache.org/text#query> 'word' ; <urn:p> ?o
         FILTER <http://www.opengis.net/def/function/geosparql/sfWithin>(?o, ?s) }`,
    ),
  );
