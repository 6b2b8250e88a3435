import type { Cube } from '../api/shapes.js';
import { cubeLabels } from '../cube/cube-labels.js';
import { iriOf, isIri, isLiteral, isTripleTerm, literalOf, partsOf, type Term } from './term.js';

export const RDF_TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const CKR = 'http://dkm.fbk.eu/ckr/meta#';
export const OLAP = 'http://dkm.fbk.eu/ckr/olap-model#';

/** Those that a job may use without declaring them. */
const STANDARD_PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: XSD,
  ckr: CKR,
  olap: OLAP,
};

const GENERATED = /^urn:quadcube:(\w+):([\da-f]{32})(.*)/;
const LOCAL_NAME = /^[\p{L}\d_]([\p{L}\d_.-]*[\p{L}\d_-])?$/u;

export const isGenerated = (iri: string) => GENERATED.test(iri);

/** The ways to write an IRI, given a dataset's prefixes. */
export class Names {
  readonly prefixes: Record<string, string>;
  private readonly labels: Map<string, string>;

  constructor(prefixes: Record<string, string>, cube?: Cube) {
    this.prefixes = { ...STANDARD_PREFIXES, ...prefixes };
    this.labels = cube ? cubeLabels(cube) : new Map<string, string>();
  }

  /** What the cube calls a dimension, level or member. */
  short(iri: string): string {
    return this.labels.get(iri) ?? shortName(iri);
  }

  label(iri: string): string | undefined {
    return this.labels.get(iri);
  }

  /** For an IRI without a label. */
  brief(iri: string): string {
    return this.prefixed(iri) ?? shortName(iri);
  }

  prefixed(iri: string): string | undefined {
    for (const [prefix, namespace] of Object.entries(this.prefixes)) {
      const local = iri.slice(namespace.length);
      if (iri.startsWith(namespace) && LOCAL_NAME.test(local)) return `${prefix}:${local}`;
    }
  }

  inQuery(iri: string): string {
    return this.prefixed(iri) ?? `<${iri}>`;
  }

  inJob(iri: string): string {
    return this.prefixed(iri) ?? (/^(\w+:\/\/|urn:)/.test(iri) ? iri : `<${iri}>`);
  }

  /** With each prefix that `text` uses declared before it. */
  declaredIn(text: string): string {
    const used = new Set(text.replace(/<[^\s>]*>|#.*/g, '').match(/[\p{L}\d_.-]*(?=:)/gu));
    const lines = Object.entries(this.prefixes)
      .filter(([prefix]) => used.has(prefix))
      .map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>\n`);
    return lines.length > 0 ? `${lines.join('')}\n${text}` : text;
  }
}

/** The telling end of an IRI, for places too narrow for more. Two IRIs may share it. */
export function shortName(iri: string): string {
  const [, kind, hash, suffix] = GENERATED.exec(iri) ?? [];
  if (hash) return `${kind} ${hash.slice(0, 4)}${suffix}`;
  if (iri.startsWith('urn:uuid:')) return iri.slice(9, 17);
  return /[^/#:]+(?=[/#:]*$)/.exec(iri)?.[0] ?? iri;
}

export function shortTerm(term: Term): string {
  if (isLiteral(term)) return literalOf(term).text;
  if (isTripleTerm(term)) return `<<( ${partsOf(term).map(shortTerm).join(' ')} )>>`;
  return isIri(term) ? shortName(iriOf(term)) : term;
}
