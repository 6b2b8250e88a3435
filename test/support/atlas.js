/** Real shapes: Natural Earth's countries, and the US Census Bureau's states and counties. Both are in the public domain. */
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

const FILES = {
  countries: 'world-atlas/countries-110m.json',
  states: 'us-atlas/states-10m.json',
  counties: 'us-atlas/counties-10m.json',
};

/** A GeoJSON FeatureCollection. */
export function atlas(name) {
  const topology = require(FILES[name]);
  return require('topojson-client').feature(topology, topology.objects[name]);
}
