/** https://www.w3.org/TR/rdf-sparql-XMLres/, read into the solutions of the JSON format. */
import { SaxesParser, type SaxesTagNS } from '@rubensworks/saxes';

/** The elements from the root to a term. */
const PATH = ['sparql', 'results', 'result', 'binding'];

interface JsonTerm {
  type: string;
  value: string;
  datatype?: string;
  'xml:lang'?: string;
}

/** Throws plain errors, for XML that is malformed or holds no solutions. */
export function readXmlResults(text: string): object[] {
  const sax = new SaxesParser({ xmlns: true });
  const open: SaxesTagNS[] = [];
  let rows: object[] | undefined;
  let bindings = new Map<string, JsonTerm>();
  let term: JsonTerm | undefined;
  const isAmongResults = () => open[1]?.local === PATH[1];

  sax.on('opentag', (tag) => {
    const { local, attributes } = tag;
    const depth = open.push(tag) - 1;
    if (depth > 0 && !isAmongResults()) return;
    if (tag.uri !== open[0].uri || (depth !== PATH.length && local !== PATH[depth]))
      sax.fail(`unexpected element ${tag.name}.`);
    if (depth === 1) rows ??= [];
    if (depth === 2) bindings = new Map();
    if (depth !== PATH.length) return;
    const name = open[depth - 1].attributes.name?.value;
    if (!name || bindings.has(name)) sax.fail('a binding needs a name of its own, and one term.');
    const language = attributes['xml:lang']?.value;
    term = { type: local, value: '' };
    if (language) term['xml:lang'] = language;
    else term.datatype = attributes.datatype?.value;
    bindings.set(name, term);
  });
  sax.on('closetag', () => {
    if (open.length === 3 && isAmongResults()) rows!.push(Object.fromEntries(bindings));
    term = undefined;
    open.pop();
  });
  for (const event of ['text', 'cdata'] as const) {
    sax.on(event, (part) => {
      if (term) term.value += part;
    });
  }

  sax.write(text).close();
  if (!rows) throw new Error('it has no element results.');
  return rows;
}
