// Jena and RDF4J against servers that this starts. It needs a JDK and Maven, so it is no part of `npm test`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { quadcube, serve } from '../../support/command-line.js';
import { fetchClassPath, knownClassPath, QUICK_JVM } from './class-path.js';

const TOKEN = 'a-secret';
// Jena picks credentials by the start of a URL, so no name here starts with another.
const STEPS = { jena: 6, 'bearer-jena': 6, rdf4j: 4 };

test("Java's clients on their defaults", async (t) => {
  const classPath = knownClassPath() ?? fetchClassPath();
  const runs = [];
  for (const flags of [[], ['--token', TOKEN], ['--token', TOKEN, '--protect-reads']]) {
    const { url } = await serve(t, flags);
    const token = flags.slice(1, 2);
    for (const [client, steps] of Object.entries(STEPS)) {
      if (client.startsWith('bearer') && token.length === 0) continue;
      const dataset = `${url}/datasets/${client}`;
      const headers = token.length > 0 ? { authorization: `Bearer ${TOKEN}` } : {};
      assert.equal((await fetch(dataset, { method: 'PUT', headers })).status, 201);
      const argument = [client, dataset, ...token].join(' ');
      runs.push({ name: [client, ...flags].join(' '), argument, steps: steps + token.length });
    }
  }

  const program = ['java', ...QUICK_JVM, '--class-path', classPath, 'Clients.java'];
  const { status, stdout, stderr } = await quadcube(
    runs.map(({ argument }) => argument),
    { program, cwd: import.meta.dirname },
  );
  assert.equal(status, 0, stderr);
  const lines = stdout.split('\n').map((line) => line.split('\t'));
  for (const { name, argument, steps } of runs) {
    const own = lines.filter(([run]) => run === argument);
    for (const [, step, outcome] of own)
      await t.test(`${name} ${step}`, () => assert.equal(outcome, 'ok'));
    assert.equal(own.length, steps, name);
  }
});
