/** The variables and the prefixes of one query. */
import {
  iri,
  isBlankNode,
  isIri,
  isAbsoluteIri,
  iriValue,
  isTripleTerm,
  literalParts,
  tripleTermParts,
  type Term,
} from '../../rdf/term.js';
import { QC, XSD, xsd } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { CKR, OLAP } from '../cube/vocabulary.js';
import { variableName } from '../definition/facts.js';
import { cubeIri } from '../definition/iris.js';
import { UNKNOWN_KEY } from '../definition/keys.js';
import type { CubeReader } from '../table/cube-reader.js';
import { inexpressible, type Lines } from './syntax.js';

const PREFIX = /^([A-Za-z][\w-]*)?$/;
const LOCAL_NAME = /^\w[\w-]*$/;
/** The literals that SPARQL writes without quotes. */
const BARE: Record<string, RegExp | undefined> = {
  [xsd.integer]: /^-?\d+$/,
  [xsd.decimal]: /^-?\d+\.\d+$/,
  [xsd.boolean]: /^(true|false)$/,
};

export class Names {
  /** A variable that nothing binds. An expression that comes to it has no value. */
  readonly none: string;
  readonly snapshot: Snapshot;
  private readonly taken: Set<string>;
  private readonly prefixes: [name: string, start: string][];
  private readonly used = new Map<string, string>();

  /** `columns` are kept for the answer. */
  constructor({ snapshot, facts, prefixes }: CubeReader, columns: string[]) {
    this.snapshot = snapshot;
    this.taken = new Set(columns);
    this.none = this.variable('none');
    const own = Object.entries({ xsd: XSD, ckr: CKR, olap: OLAP, qc: QC, ...prefixes });
    if (facts) {
      const start = (...names: string[]) => `${iriValue(cubeIri(facts.definition, ...names))}/`;
      for (const kind of ['dimension', 'measure']) own.push([kind, start(kind)]);
      for (const name of Object.keys(facts.definition.dimensions))
        own.push([name, start('dimension', name)]);
    }
    this.prefixes = own.filter(
      ([name, start], i) =>
        PREFIX.test(name) &&
        isAbsoluteIri(start) &&
        own.findIndex(([other]) => other === name) === i,
    );
  }

  /** A new one, named as nearly like `wish` as can be. */
  variable(wish: string): string {
    const stem = variableName(wish) || 'value';
    let name = stem;
    for (let copy = 2; this.taken.has(name); copy++) name = `${stem}${copy}`;
    this.taken.add(name);
    return `?${name}`;
  }

  readonly term = (term: Term): string => {
    if (isBlankNode(term)) throw inexpressible(`it would have to name the blank node ${term}`);
    if (isIri(term)) return this.iri(iriValue(term));
    if (isTripleTerm(term)) return `<<( ${tripleTermParts(term).map(this.term).join(' ')} )>>`;
    if (!term.endsWith('>')) return term;
    const { lexical, datatype } = literalParts(term);
    if (BARE[datatype]?.test(lexical)) return lexical;
    return term.slice(0, term.lastIndexOf('<')) + this.iri(datatype);
  };

  /** 0 is the `(unknown)` that is no member. */
  readonly id = (id: number): string =>
    this.term(id === 0 ? UNKNOWN_KEY : this.snapshot.dictionary.term(id));

  iri(value: string): string {
    const fitting = this.prefixes.find(
      ([, start]) => value.startsWith(start) && LOCAL_NAME.test(value.slice(start.length)),
    );
    if (!fitting) return iri(value);
    const [name, start] = fitting;
    this.used.set(name, start);
    return `${name}:${value.slice(start.length)}`;
  }

  declarations(query: string): Lines {
    return [...this.used]
      .filter(([name]) => query.includes(`${name}:`))
      .map(([name, start]) => `PREFIX ${name}: ${iri(start)}`)
      .sort();
  }
}
