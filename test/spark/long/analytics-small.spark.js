import { test } from 'node:test';
import { trig } from '../../olap/run.js';
import { assertSameValues } from '../../support/spark-analytics.js';
import { sparkDatabase } from '../../support/spark.js';

// UTF-16 sorts the two ways from :a to :z otherwise than code points do.
const GRAPH = trig(`
  :a :p <http://example.org/\uff5e>, <http://example.org/😀>, "text" ; a :Class .
  <http://example.org/\uff5e> :p :z, <http://example.org/😀> . <http://example.org/😀> :p :z .
  :notes { :a :p <http://example.org/😀> . :loop :p :loop . _:b :p :c }
  ckr:global { :z :p :c }`);

test('the five analytics give what the embedded engine gives', async () => {
  await assertSameValues(await sparkDatabase(), GRAPH, [
    { operator: 'degrees' },
    { operator: 'triangles' },
    { operator: 'pagerank', damping: 0.5, tolerance: 0.01 },
    { operator: 'components' },
    { operator: 'shortest-paths', from: ':a' },
  ]);
});
