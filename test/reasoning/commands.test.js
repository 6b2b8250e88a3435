import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith, quadcube } from '../support/command-line.js';
import { HEAD } from '../support/random-ontology.js';

test('contradictions prints each with its derivation, and exits with 1', async (t) => {
  const cwd = folderWith(t, {
    'pets.trig': `${HEAD} :Dog rdfs:subClassOf :Pet. :Pet owl:disjointWith :Plant. :g { :rex a :Dog, :Plant }`,
  });
  const { status, stdout } = await quadcube(
    ['contradictions', 'pets.trig', '--reasoning', 'owl-rl'],
    { cwd },
  );
  assert.equal(
    stdout,
    `Contradiction by cax-dw
  :Pet owl:disjointWith :Plant  (in the default graph)
  :rex a :Pet  (by cax-sco)
    :rex a :Dog  (in :g)
    :Dog rdfs:subClassOf :Pet  (in the default graph)
  :rex a :Plant  (in :g)
(1 contradiction)
`,
  );
  assert.equal(status, 1);
});
