/** A GeoJSON file as a table: a row for each feature, with its id, its properties and its geometry as WKT. */
import { isOnEarth } from '../../../rdf/geometry/ellipsoid.js';
import { checkGeoJsonCrs, geometryOfJson, isJsonObject } from '../../../rdf/geometry/geojson.js';
import { GeometryError, jumpsAntimeridian } from '../../../rdf/geometry/geometry.js';
import { Shape } from '../../../rdf/geometry/shape.js';
import { writeWkt } from '../../../rdf/geometry/wkt.js';
import type { Warning } from '../../../rdf/warnings.js';
import { checkBudget } from '../../../runtime/budget.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { requestHeap } from '../../../runtime/memory/meter.js';
import { parseJson } from '../../read/json/parse-json.js';
import { Limits, type ReadLimits } from '../../read/limits.js';
import { readText } from '../../read/text/read-text.js';
import type { RawTable } from '../raw-table.js';
import { freeName } from '../rdf/names.js';
import { JsonColumn } from './json-column.js';

export interface GeoJsonFile {
  name: string;
  bytes: Uint8Array;
  limits: Partial<ReadLimits>;
}

type JsonObject = Record<string, unknown>;

/** About what the text and its parsed form take together, for each byte. */
const HEAP_PER_BYTE = 6;
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=:\s*)-?\d{16,}(?![\d.eE])/g;
const OFF_EARTH =
  'has positions that are no longitude and latitude. They may be swapped, or in a projected system.';
const UNCUT =
  'has edges across more than 180 degrees, which go the long way round. If they cross the antimeridian, cut them there.';

export async function readFeatures({ name, bytes, limits: given }: GeoJsonFile): Promise<RawTable> {
  requestHeap(HEAP_PER_BYTE * bytes.length);
  const json = parseExactly(await readText(Buffer.from(bytes), name), name);
  const features = refusing(name, () => featuresOf(json));
  const limits = new Limits(name, given);
  const newColumn = () => new JsonColumn(features.length, limits);
  const [ids, geometries] = [newColumn(), newColumn()];
  const properties = new Map<string, JsonColumn>();
  const offEarth: number[] = [];
  const uncut: number[] = [];
  let hasOwnIds = false;

  features.forEach((feature, row) => {
    checkBudget();
    refusing(`Feature ${row + 1} of ${name}`, () => {
      if (!isJsonObject(feature) || (feature.type ?? 'Feature') !== 'Feature')
        throw new GeometryError('it must be an object of the type "Feature"');
      const own = propertiesOf(feature);
      for (const [header, value] of Object.entries(own)) {
        if (!properties.has(header)) properties.set(header, newColumn());
        properties.get(header)!.set(row, value);
      }
      ids.set(row, feature.id);
      hasOwnIds ||= (feature.id ?? own.id) !== own.id;
      if (feature.geometry === null || feature.geometry === undefined) return;
      const { geometry, box, parts } = new Shape(geometryOfJson(feature.geometry));
      if (box && !isOnEarth(box)) offEarth.push(row);
      else if (jumpsAntimeridian(parts)) uncut.push(row);
      geometries.set(row, writeWkt(geometry));
    });
  });

  const free = (header: string) =>
    properties.has(header) ? freeName(`feature_${header}`, (one) => properties.has(one)) : header;
  const columns = [
    ...(hasOwnIds ? [ids.finish(free('id'))] : []),
    ...Array.from(properties, ([header, column]) => column.finish(header)),
    geometries.finish(free('geometry'), 'geometry'),
  ];
  const lines = newIds(features.length, true);
  for (let row = 0; row < lines.length; row++) lines[row] = row + 1;
  const warnings = [
    ...warningOf('not-on-earth', offEarth, `${name} ${OFF_EARTH}`),
    ...warningOf('uncut-antimeridian', uncut, `${name} ${UNCUT}`),
  ];
  return { name, columns, lines, skipped: [], warnings };
}

/** A double would change the last digits of a 64-bit id, so such a number is read as a string. */
function parseExactly(text: string, name: string): unknown {
  const json = parseJson(text, name);
  if (!/:\s*-?\d{16}/.test(text)) return json;
  const quoted = (token: string) =>
    token[0] === '"' || Number.isSafeInteger(Number(token)) ? token : `"${token}"`;
  return JSON.parse(text.replace(STRING_OR_LONG_INTEGER, quoted));
}

function featuresOf(json: unknown): unknown[] {
  if (!isJsonObject(json))
    throw new GeometryError('it must be a FeatureCollection, a Feature or a geometry');
  checkGeoJsonCrs(json);
  if (json.type === 'Topology') throw new GeometryError('it is TopoJSON, which must be converted');
  if (json.type === 'Feature') return [json];
  if (json.type !== 'FeatureCollection' && !('features' in json)) return [{ geometry: json }];
  if (!Array.isArray(json.features)) throw new GeometryError('"features" must be a list');
  return json.features;
}

/** PHP writes an empty object as an empty list. */
function propertiesOf({ properties = null }: JsonObject): JsonObject {
  if (isJsonObject(properties)) return properties;
  if (properties === null || (Array.isArray(properties) && properties.length === 0)) return {};
  throw new GeometryError('"properties" must be an object');
}

function refusing<Result>(subject: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    throw new QuadcubeError('syntax', `${subject} cannot be read as GeoJSON: ${error.message}.`);
  }
}

function warningOf(code: string, rows: number[], message: string): Warning[] {
  if (rows.length === 0) return [];
  return [{ code, message, count: rows.length, example: `feature ${rows[0] + 1}` }];
}
