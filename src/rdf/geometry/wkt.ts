/** Well-known text, as in OGC's Simple Features: https://www.ogc.org/standard/sfa/ */
import { checkBudget } from '../../runtime/budget.js';
import {
  checked,
  DEEPEST_COLLECTION,
  DEPTHS,
  GeometryError,
  partsOf,
  pathsOf,
  type Geometry,
  type Position,
} from './geometry.js';

const TYPES = new Map(
  [...Object.keys(DEPTHS), 'GeometryCollection'].map((type) => [
    type.toUpperCase(),
    type as Geometry['type'],
  ]),
);
const TYPE = new RegExp(`\\s*(${[...TYPES.keys()].join('|')})\\s*(ZM|Z|M)?`, 'iy');
const NUMBER = /\s*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(?=[\s,)])/iy;
/** The usual position, which is read at one go. */
const PAIR = /\s*(-?\d{1,9}(?:\.\d+)?) (-?\d{1,9}(?:\.\d+)?)(?=[,)])/y;
const [EMPTY, OPEN, CLOSE, COMMA, END] = [/\s*EMPTY/iy, /\s*\(/y, /\s*\)/y, /\s*,/y, /\s*$/y];

/** Reads from `start` on. A measure (M) is dropped. */
export function readWkt(text: string, start = 0): Geometry {
  return checked(new WktReader(text, start).whole());
}

class WktReader {
  private positions = 0;

  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  whole(): Geometry {
    const geometry = this.geometry(0);
    if (!this.take(END)) throw this.expected('the end');
    return geometry;
  }

  private geometry(nesting: number): Geometry {
    const [, name, axes = ''] = this.match(TYPE) ?? [];
    if (!name) throw this.expected('a type such as POINT or POLYGON');
    const type = TYPES.get(name.toUpperCase())!;
    if (type === 'GeometryCollection') {
      if (nesting === DEEPEST_COLLECTION) throw new GeometryError('it is nested too deeply');
      return { type, geometries: this.list(() => this.geometry(nesting + 1)) };
    }
    const position = () => this.position(axes.toUpperCase());
    const point = () => {
      const [first = [], second] = this.list(position);
      if (second) throw new GeometryError('a point has one position');
      return first;
    };
    if (type === 'Point') return { type, coordinates: point() };
    if (type === 'MultiPoint')
      return { type, coordinates: this.list(() => (this.sees(NUMBER) ? position() : point())) };
    const nested = (depth: number): unknown[] =>
      depth === 0 ? position() : this.list(() => nested(depth - 1));
    return { type, coordinates: nested(DEPTHS[type]) } as Geometry;
  }

  private list<Member>(member: () => Member): Member[] {
    if (!this.take(OPEN)) {
      if (this.take(EMPTY)) return [];
      throw this.expected('"(" or EMPTY');
    }
    const members = [member()];
    while (this.take(COMMA)) members.push(member());
    if (!this.take(CLOSE)) throw this.expected('"," or ")"');
    return members;
  }

  private position(axes: string): Position {
    if (++this.positions % 1024 === 0) checkBudget();
    const pair = axes === '' && this.match(PAIR);
    if (pair) return [Number(pair[1]), Number(pair[2])];
    const [x, y] = [this.number(), this.number()];
    const rest: number[] = [];
    while (axes ? rest.length < axes.length : rest.length < 2 && this.sees(NUMBER))
      rest.push(this.number());
    return rest.length > 0 && axes !== 'M' ? [x, y, rest[0]] : [x, y];
  }

  private number(): number {
    const number = Number(this.match(NUMBER)?.[1]);
    if (!Number.isFinite(number)) throw this.expected('a number, and then a space, "," or ")",');
    return number;
  }

  private sees(token: RegExp): boolean {
    token.lastIndex = this.at;
    return token.test(this.text);
  }

  private take(token: RegExp): boolean {
    if (!this.sees(token)) return false;
    this.at = token.lastIndex;
    return true;
  }

  private match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.text);
    if (found) this.at = token.lastIndex;
    return found;
  }

  private expected(what: string): GeometryError {
    return new GeometryError(`${what} is expected at character ${this.at + 1}`);
  }
}

/** Heights are written where every position has one. */
export function writeWkt(geometry: Geometry): string {
  const list = (members: string[]) => (members.length > 0 ? `(${members.join(', ')})` : 'EMPTY');
  const tagged = (tag: string, body: string) =>
    `${geometry.type.toUpperCase()}${tag}${tag || body === 'EMPTY' ? ' ' : ''}${body}`;
  if (geometry.type === 'GeometryCollection')
    return tagged('', list(geometry.geometries.map(writeWkt)));
  const paths = pathsOf(partsOf(geometry));
  const hasHeights = paths.length > 0 && paths.every((path) => path.every((at) => at.length > 2));
  const isOfPoints = geometry.type.endsWith('Point');
  const write = (members: unknown[], depth: number): string => {
    if (depth > 0) return list(members.map((member) => write(member as unknown[], depth - 1)));
    const numbers = members.slice(0, hasHeights ? 3 : 2).join(' ');
    return isOfPoints ? list(numbers ? [numbers] : []) : numbers;
  };
  return tagged(hasHeights ? ' Z' : '', write(geometry.coordinates, DEPTHS[geometry.type]));
}
