import * as fs from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { cached } from '../harness/data.js';

/** A copy of the folder in which the flights recur each year, so that days and cells multiply with the rows. */
export async function manyYears(flights, years) {
  const folder = cached(`flights-${years}`);
  if (fs.existsSync(folder)) return folder;
  const aside = fs.mkdtempSync(`${folder}.`);
  for (const name of ['airlines.csv', 'airports.csv', 'planes.csv', 'cube.yaml']) {
    fs.writeFileSync(join(aside, name), fs.readFileSync(join(flights, name)));
  }
  const text = gunzipSync(fs.readFileSync(join(flights, 'flights.csv.gz'))).toString();
  const start = text.indexOf('\n') + 1;
  function* copies() {
    yield text.slice(0, start);
    for (let later = 0; later < years; later++) {
      yield text
        .slice(start)
        .replace(/^\d{4}|\d{4}(?=-\d\d-\d\dT)/gm, (year) => Number(year) + later);
    }
  }
  await pipeline(copies, createGzip(), fs.createWriteStream(join(aside, 'flights.csv.gz')));
  fs.renameSync(aside, folder);
  return folder;
}
