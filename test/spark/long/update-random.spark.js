// QUADCUBE_RANDOM_UPDATES sets how many run on each dataset, and QUADCUBE_SEED the first dataset.
import { test } from 'node:test';
import { assertRandomUpdatesAgree } from '../../support/spark-updates.js';
import { sparkDatabase } from '../../support/spark.js';

const count = Number(process.env.QUADCUBE_RANDOM_UPDATES ?? 10);
const first = Number(process.env.QUADCUBE_SEED ?? 1);

for (const [i, schema] of ['vt', 'pt', 'st'].entries()) {
  test(`the updates of seed ${first + i} on ${schema} agree with the embedded engine`, async () =>
    assertRandomUpdatesAgree(await sparkDatabase({ schema }), first + i, count));
}
