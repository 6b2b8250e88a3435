import { Lane } from '#dist/engine/pool/lane.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

const NO_LIMITS = { memoryLimit: Infinity, processMemoryLimit: Infinity };

test('a thread that is ended at any moment of its start leaves the process alive', async () => {
  const lane = new Lane(NO_LIMITS);
  const start = () => lane.run({ task: 'collectGarbage' });
  const began = performance.now();
  await start();
  const whole = performance.now() - began;
  await lane.end();

  for (let step = 0; step < 60; step++) {
    const outcome = start().catch(({ code }) => assert.equal(code, 'io'));
    await sleep((whole * step) / 60);
    await lane.end();
    await outcome;
  }
  await assert.doesNotReject(start);
  await lane.end();
});
