/** The console's form for a cube's definition. */
import { readFileSync } from 'node:fs';

export async function enter(scope, label, text) {
  const field = scope.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press('Enter');
}

export function sampleFlights() {
  const files = ['flights.csv', 'airlines.csv', 'airports.csv', 'planes.csv'];
  const read = (name) =>
    readFileSync(new URL(`../../examples/flights/${name}`, import.meta.url), 'utf8');
  return Object.fromEntries(files.map((name) => [name, read(name)]));
}
