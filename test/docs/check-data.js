/** A block that is not a program must be accepted by the part of Quadcube that reads its like. */
import { configure } from '#dist/cli/configuration/configure.js';
import { settingsOf } from '#dist/engine/settings.js';
import { appSettingsOf } from '#dist/http/options.js';
import { readDefinition } from '#dist/olap/definition/read.js';
import { parseJob } from '#dist/olap/job.js';
import { parseTable } from '#dist/olap/table/planning/request.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { parseUpdate } from '#dist/sparql/algebra/parse-update.js';
import { createParser } from '#dist/formats/read/create-parser.js';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Examples may leave out their prefixes, so each word before a colon is declared as one. */
const prefixesFor = (code) =>
  Object.fromEntries(
    ['', ...(code.match(/\b[a-z][\w-]*(?=:[\w\s])/gi) ?? [])]
      .filter((name) => name !== 'urn')
      .map((name) => [name, `http://example.org/${name}#`]),
  );

async function configuration(code, folder) {
  const config = join(folder, 'configuration.yaml');
  writeFileSync(config, code);
  const settings = await configure({ config }, {});
  return [settingsOf(settings), appSettingsOf(settings)];
}

const definition = (code) => readDefinition(code, 'the example');
const EX = { ex: 'http://example.org/' };

function rdf(format) {
  const declare = ([name, iri]) => `PREFIX ${name}: <${iri}> `;
  return async (code) => {
    const head = /turtle|trig/.test(format) ? Object.entries(prefixesFor(code)).map(declare) : [];
    const options = { name: 'the example', format, base: EX.ex, labelPrefix: '', lenient: false };
    const parser = await createParser(options, { quad() {}, prefix() {} });
    await parser.write(Buffer.from(head.join('') + code));
    await parser.end();
  };
}

/** By a block's language, what it may be. */
const READERS = {
  json: {
    job: (code) => parseJob(JSON.parse(code), EX),
    step: (code) => parseJob({ steps: [JSON.parse(code)] }, EX),
    table: (code) => parseTable(JSON.parse(code)),
    measure: (code) => parseTable({ measures: [JSON.parse(code)] }),
    definition,
    configuration,
  },
  yaml: { definition, configuration },
  sparql: {
    query: (code) => parseQuery(code, { base: EX.ex, prefixes: prefixesFor(code) }),
    update: (code) => parseUpdate(code, { base: EX.ex, prefixes: prefixesFor(code) }),
  },
  ...Object.fromEntries(
    ['turtle', 'trig', 'ntriples', 'nquads', 'jsonld'].map((format) => [
      format,
      { document: rdf(format) },
    ]),
  ),
};

/** Throws unless a reader accepts the block. `folder` is for scratch files. */
export async function checkData({ language, code }, folder) {
  const refusals = [];
  for (const [name, reader] of Object.entries(READERS[language] ?? {})) {
    try {
      return void (await reader(code, folder));
    } catch (error) {
      refusals.push(`As a ${name}: ${error.message}`);
    }
  }
  const advice = 'See "Writing an example" in CONTRIBUTING.md.';
  throw new Error([`Nothing runs or accepts this block. ${advice}`, ...refusals, code].join('\n'));
}
