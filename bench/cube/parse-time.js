/** A yardstick for the machine: how long `n3` takes to parse a file and keep nothing. */
import { createReadStream } from 'node:fs';
import { Parser } from 'n3';
import { secondsOf } from '../harness/timing.js';

export const secondsToParse = (file) =>
  secondsOf(
    () =>
      new Promise((resolve, reject) => {
        new Parser({ format: 'n-quads' }).parse(createReadStream(file), (error, quad) => {
          if (error) reject(error);
          else if (!quad) resolve();
        });
      }),
  );
