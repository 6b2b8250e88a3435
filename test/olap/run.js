/** Runs jobs on this thread, over quads given as arrays of four terms ('' is the default graph). */
import { readdirSync, readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { parseJob } from '#dist/olap/job.js';
import {
  beginPhase,
  checkJob,
  concludeRound,
  derivePart,
  hasRounds,
  phasesOf,
  workOnRound,
} from '#dist/olap/run-step.js';
import { mergeWarnings } from '#dist/rdf/warnings.js';
import { applyFragments } from '#dist/store/change/apply.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import { allBatches, WHOLE } from '#dist/olap/rows/quad-batches.js';
import { fromRdfjs } from '../support/terms.js';

export { describeCube, knowledgeGraphs } from '#dist/olap/cube.js';

export const EX = 'http://example.org/';

const PREAMBLE = `
  PREFIX : <${EX}>
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX ckr: <http://dkm.fbk.eu/ckr/meta#>
  PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#>
`;

export function trig(text) {
  return new Parser({ format: 'trig' })
    .parse(PREAMBLE + text)
    .map(({ subject, predicate, object, graph }) => [
      ...[subject, predicate, object].map(fromRdfjs),
      graph.value && fromRdfjs(graph),
    ]);
}

export const readProjectFile = (path) =>
  readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

export const exampleCube = trig(readProjectFile('examples/cube.trig'));

export const exampleJobs = readdirSync(new URL('../../examples/jobs', import.meta.url)).map(
  (file) => [file.replace('.json', ''), JSON.parse(readProjectFile(`examples/jobs/${file}`))],
);

/** `fill` gets a fragment builder. */
export function build(fill, shards = 1, placement = 'subject') {
  const empty = new Snapshot(EMPTY_SNAPSHOT);
  const builder = new FragmentBuilder(empty.dictionary.fork());
  fill(builder);
  return new Snapshot(applyFragments(empty, [builder.finish()], shards, placement).snapshot);
}

export function load(quads, shards, placement) {
  return build(
    ({ added, dictionary }) => {
      for (const quad of quads)
        added.push(...quad.map((term) => (term ? dictionary.intern(term) : 0)));
    },
    shards,
    placement,
  );
}

export function quadsOf({ tensor, dictionary }) {
  return [...allBatches(tensor, WHOLE)].flatMap(({ predicate, subjects, objects, graphs }) =>
    Array.from(subjects, (subject, row) =>
      [subject, predicate, objects[row], graphs[row]].map((id) => (id ? dictionary.term(id) : '')),
    ),
  );
}

export const lines = (quads) => [...new Set(quads.map((quad) => quad.join(' ')))].sort();

/** `job` may be just its steps, in which the empty prefix stands for `EX`. */
export function checked(snapshot, job) {
  const parsed = parseJob(Array.isArray(job) ? { steps: job } : job, { '': EX });
  checkJob(snapshot, parsed);
  return parsed;
}

export function run(snapshot, job, parts = 1) {
  let [added, removed] = [0, 0];
  const warnings = [];
  for (const phase of checked(snapshot, job).steps.flatMap(phasesOf)) {
    const state = beginPhase(snapshot, phase);
    for (let done = hasRounds(phase) ? 0 : 1; done < 1; done = concludeRound(phase, state)) {
      for (let part = 0; part < parts; part++)
        workOnRound(phase, structuredClone(state), { part, parts });
    }
    const fragments = Array.from({ length: parts }, (_, part) =>
      derivePart(snapshot, structuredClone(phase), part, parts, structuredClone(state)),
    );
    warnings.push(...fragments.flatMap((fragment) => fragment.warnings));
    const committed = applyFragments(snapshot, fragments);
    snapshot = new Snapshot(committed.snapshot);
    added += committed.added;
    removed += committed.removed;
  }
  return { snapshot, added, removed, warnings: mergeWarnings(warnings) };
}

export const transform = (quads, job) => quadsOf(run(load(quads), job).snapshot);

/** A term with a number in it written in one way, to twelve digits. */
export const byValue = (term) =>
  term.replace(
    /^"([^"]*)"(?=\^\^.*#(integer|decimal|double)>$)/,
    (_, n) => `"${Number(n).toPrecision(12)}"`,
  );
