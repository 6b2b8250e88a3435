/** https://www.w3.org/TR/sparql12-results-xml/, read into the solutions of the JSON format. */
import { SaxesParser, type SaxesTagNS } from '@rubensworks/saxes';
import { ITS } from '../../../formats/xml-text.js';

/** The elements from the root to a term. Within a triple term, its parts and their terms alternate. */
const PATH = ['sparql', 'results', 'result', 'binding'];
const PARTS = ['subject', 'predicate', 'object'];

/** A solution, or the parts of a triple term. */
type Terms = Record<string, JsonTerm>;

interface JsonTerm {
  type: string;
  value: string | Terms;
  datatype?: string;
  'xml:lang'?: string;
  'its:dir'?: string;
}

/** Throws plain errors, for XML that is malformed or holds no solutions. */
export function readXmlResults(text: string): object[] {
  const sax = new SaxesParser({ xmlns: true });
  const open: SaxesTagNS[] = [];
  let rows: object[] | undefined;
  /** The open result, as if it were a term, and the terms that are open in it. */
  const terms: JsonTerm[] = [];
  const isAmongResults = () => open[1]?.local === PATH[1];
  const holdsTerm = (depth: number) => depth >= 2 && depth % 2 === 0 && isAmongResults();

  function isExpected({ local, uri }: SaxesTagNS, depth: number): boolean {
    if (uri !== open[0].uri) return false;
    if (depth < PATH.length) return local === PATH[depth];
    return holdsTerm(depth) || (open[depth - 1].local === 'triple' && PARTS.includes(local));
  }

  sax.on('opentag', (tag) => {
    const depth = open.push(tag) - 1;
    if (depth > 0 && !isAmongResults()) return;
    if (!isExpected(tag, depth)) sax.fail(`unexpected element ${tag.name}.`);
    if (depth === 1) rows ??= [];
    if (!holdsTerm(depth)) return;
    const term = termOf(tag, depth === 2 || tag.local === 'triple');
    if (depth === 2) rows!.push(term.value as Terms);
    else {
      const { local, attributes } = open[depth - 1];
      const name = depth === PATH.length ? attributes.name?.value : local;
      const siblings = terms.at(-1)!.value as Terms;
      if (!name || name in siblings) sax.fail('a binding needs a name of its own, and one term.');
      siblings[name] = term;
    }
    terms.push(term);
  });
  sax.on('closetag', () => {
    if (holdsTerm(open.length - 1)) terms.pop();
    open.pop();
  });
  for (const event of ['text', 'cdata'] as const) {
    sax.on(event, (part) => {
      const term = terms.at(-1);
      if (typeof term?.value === 'string') term.value += part;
    });
  }

  sax.write(text).close();
  if (!rows) throw new Error('it has no element results.');
  return rows;
}

function termOf({ local: type, attributes }: SaxesTagNS, hasTerms: boolean): JsonTerm {
  if (hasTerms) return { type, value: Object.create(null) as Terms };
  const language = attributes['xml:lang']?.value;
  if (!language) return { type, value: '', datatype: attributes.datatype?.value };
  const direction = Object.values(attributes).find(
    ({ uri, local }) => uri === ITS && local === 'dir',
  );
  return { type, value: '', 'xml:lang': language, 'its:dir': direction?.value };
}
