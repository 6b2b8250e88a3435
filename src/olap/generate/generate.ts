/** A cube of the shape on which the published KG-OLAP times were taken, at any size. */
import { QuadcubeError } from '../../runtime/errors.js';
import { iri, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import { ckr, olap, TYPE, withSuffix } from '../cube/vocabulary.js';
import { AirTraffic } from './air-traffic.js';
import { cube, GraphText } from './graph-text.js';
import { Random } from './random.js';
import { DIMENSIONS, REFINED, Shape, type DimensionName } from './shape.js';

const FEWEST_QUADS = 2000;

export interface GenerateOptions {
  /** About how many. */
  quads: number;
  /** The same size and seed give the same bytes. */
  seed?: number;
  /** As in the published cube, nearly all numbers differ, and the filler's names are UUIDs. */
  faithful?: boolean;
}

/** For each dimension a member, and how many levels it lies below the top. */
type Coordinates = Record<DimensionName, { member: Term; level: number }>;

const NAMES = Object.keys(DIMENSIONS) as DimensionName[];

/** N-Quads, in chunks of whole lines that the caller may keep. */
export function generateCube({
  quads,
  seed = 1,
  faithful = false,
}: GenerateOptions): Iterable<Uint8Array> {
  if (!Number.isSafeInteger(quads) || quads < FEWEST_QUADS) {
    const problem = `A generated cube has a whole number of quads, at least ${FEWEST_QUADS}`;
    throw new QuadcubeError('invalid', `${problem}: not ${quads}.`);
  }
  if (!Number.isFinite(seed)) throw new QuadcubeError('invalid', 'The seed must be a number.');
  return chunks(new Shape(quads), new Random(seed), faithful);
}

function* chunks(shape: Shape, random: Random, faithful: boolean): Generator<Uint8Array> {
  const contents = new AirTraffic(shape, random, faithful);

  function* subtree(depth: number, parent: Partial<Coordinates>): Generator<Uint8Array> {
    const meta = new GraphText(ckr.global);
    const coordinates = { ...parent } as Coordinates;
    for (const name of depth === 0 ? NAMES : REFINED[depth]) {
      const above = parent[name];
      const { member, level } = (coordinates[name] = {
        member: random.iri(),
        level: above ? above.level + 1 : 0,
      });
      meta.add(member, TYPE, cube(name));
      meta.add(member, olap.atLevel, levelOf(name, level));
      if (above) meta.add(member, olap.directlyRollsUpTo, above.member);
    }

    const cell = random.iri();
    const module = withSuffix(cell, '-mod');
    meta.add(cell, TYPE, olap.Cell);
    meta.add(cell, ckr.hasAssertedModule, module);
    for (const name of NAMES) meta.add(cell, cube(`has${name}`), coordinates[name].member);
    yield meta.bytes();

    const text = new GraphText(module);
    contents.fill(text, depth);
    yield text.bytes();
    if (depth + 1 === REFINED.length) return;
    for (let child = 0; child < shape.fanOut; child++) yield* subtree(depth + 1, coordinates);
  }

  yield dimensionsAndLevels();
  yield* subtree(0, {});
}

function dimensionsAndLevels(): Uint8Array {
  const meta = new GraphText(ckr.global);
  for (const name of NAMES) {
    meta.add(cube(`has${name}`), iri(rdfs.subPropertyOf), olap.hasDimensionAttributeValue);
    meta.add(cube(`has${name}`), iri(rdfs.range), cube(name));
    for (const level of DIMENSIONS[name].keys()) {
      meta.add(levelOf(name, level), TYPE, olap.Level);
      if (level > 0)
        meta.add(levelOf(name, level), olap.directlyRollsUpTo, levelOf(name, level - 1));
    }
  }
  return meta.bytes();
}

function levelOf(name: DimensionName, level: number): Term {
  return cube(`Level_${name}_${DIMENSIONS[name][level]}`);
}
