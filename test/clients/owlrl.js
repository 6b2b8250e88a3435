/**
 * Compares owl-rl closures with those of Python's owlrl: `node test/clients/owlrl.js [COUNT] [FILE…]`,
 * for COUNT seeded random ontologies and each file. PYTHON names an interpreter other than that of `.venv`.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { openDatabase } from '#dist/index.js';
import { HEAD, randomOntology } from '../support/random-ontology.js';
import { Dice } from '../support/random-query-data.js';

const [count = 10, ...files] = process.argv.slice(2);
const python = process.env.PYTHON ?? join(import.meta.dirname, '../../.venv/bin/python');
const folder = mkdtempSync(join(tmpdir(), 'quadcube-owlrl-'));
const database = await openDatabase({ workers: 1 });

/** Blank nodes get names, so that the two closures compare as sets. */
async function write(dataset, reasoning, path) {
  const options = { reasoning, rdfFormat: 'ntriples' };
  const text = await (await dataset.serializeQuery('CONSTRUCT WHERE { ?s ?p ?o }', options)).text();
  writeFileSync(path, text.replace(/^_:(\S+)|(?<=> )_:(\S+)(?= \.$)/gm, '<urn:blank:$1$2>'));
}

const sources = files.map((file, i) => [`${i}-${basename(file)}`, file]);
for (let seed = 1; seed <= Number(count); seed++) {
  const content = `${HEAD}${randomOntology(new Dice(seed)).join(' .\n')} .`;
  sources.push([`seed-${seed}`, { content, format: 'turtle' }]);
}
for (const [name, source] of sources) {
  const dataset = await database.createDataset('compared', { replace: true });
  await dataset.load(source);
  await write(dataset, 'none', join(folder, `${name}.nt`));
  await write(dataset, 'owl-rl', join(folder, `${name}.closed.nt`));
}
await database.close();

const script = join(import.meta.dirname, 'owlrl_closures.py');
const names = sources.map(([name]) => name);
const { status, error } = spawnSync(python, [script, ...names], { cwd: folder, stdio: 'inherit' });
rmSync(folder, { recursive: true });
if (error) throw error;
process.exitCode = status ?? 1;
