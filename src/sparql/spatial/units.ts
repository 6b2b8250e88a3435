/** The units that a distance or a radius may be given in. */
import { RADIANS } from '../../rdf/geometry/ellipsoid.js';
import { Kind } from '../../rdf/kind.js';
import { datatypeOf, lexicalForm, type Value } from '../../rdf/value.js';
import { XSD } from '../../rdf/vocabulary.js';

/** So many metres on the ellipsoid or, for an angle, so many degrees in the plane. */
export interface Unit {
  size: number;
  isAngle: boolean;
}

export const METRE: Unit = { size: 1, isAngle: false };

const [OGC, QUDT] = ['http://www.opengis.net/def/uom/OGC/1.0/', 'http://qudt.org/vocab/unit/'];
const unit = (size: number, isAngle: boolean, qudt: string, ...ogc: string[]) =>
  [QUDT + qudt, ...ogc.map((name) => OGC + name)].map((iri) => [iri, { size, isAngle }] as const);

const UNITS = new Map([
  ...unit(1, false, 'M', 'metre', 'meter'),
  ...unit(1000, false, 'KiloM', 'kilometre', 'kilometer'),
  ...unit(0.3048, false, 'FT', 'foot'),
  ...unit(1609.344, false, 'MI', 'mile', 'statuteMile'),
  ...unit(1852, false, 'MI_N', 'nauticalMile'),
  ...unit(1, true, 'DEG', 'degree'),
  ...unit(1 / RADIANS, true, 'RAD', 'radian'),
]);

/** It is named by an IRI or an `xsd:anyURI`. */
export function unitOf(value: Value): Unit | undefined {
  const isName = value.kind === Kind.Iri || datatypeOf(value) === `${XSD}anyURI`;
  return isName ? UNITS.get(lexicalForm(value)!) : undefined;
}
