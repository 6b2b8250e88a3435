/** https://www.w3.org/TR/json-ld11-api/#deserialize-json-ld-to-rdf-algorithm, with no map of nodes: the store merges them. */
import { iri, isDirection, isLanguageTag, type Term } from '../../../rdf/term.js';
import { RDF, rdf, xsd } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import { excerpt, type DocumentTerms } from '../document-terms.js';
import { ListItem, NodeItem, type Item, type ValueItem } from './items.js';
import { isLabel, isObject, type Json } from './syntax.js';

const [FIRST, REST, NIL] = [rdf.first, rdf.rest, rdf.nil].map(iri);

const BAD_LANGUAGE =
  'Values whose language tag is not well-formed were left out, as JSON-LD prescribes. The lenient option keeps them as plain strings.';
const NO_DIRECTION =
  'The direction of strings that have no language was left out, as RDF has no such literal.';
const RESERVED_NAME = 'Nodes named like a keyword were left out, as JSON-LD prescribes.';

/** Undefined for the default graph. */
type Graph = Term | undefined;

export class QuadMaker {
  count = 0;

  constructor(private readonly terms: DocumentTerms) {}

  /** A value or a list that belongs to no node states nothing. */
  graph(items: Iterable<Item>, graph: Graph): void {
    for (const item of items) if (item instanceof NodeItem) this.node(item, graph);
  }

  private node(node: NodeItem, graph: Graph): Term | undefined {
    const subject = this.nameOf(node);
    for (const { predicate, objects, isReverse } of node.statements) {
      if (objects.length === 0) continue;
      const verb = this.terms.iri(predicate);
      for (const item of objects) {
        const object = this.object(item, graph);
        if (!subject || !object) continue;
        if (isReverse) this.quad(object, verb, subject, graph);
        else this.quad(subject, verb, object, graph);
      }
    }
    if (node.graph && subject) this.graph(node.graph, subject);
    if (node.included) this.graph(node.included, graph);
    return subject;
  }

  private nameOf({ id }: NodeItem): Term | undefined {
    if (id === undefined) return this.terms.blankNode();
    if (id !== null) return isLabel(id) ? this.terms.blankNode(id.slice(2)) : this.terms.iri(id);
    this.terms.warn('json-values-ignored', RESERVED_NAME, '"@id"');
    return undefined;
  }

  private object(item: Item, graph: Graph): Term | undefined {
    if (item instanceof NodeItem) return this.node(item, graph);
    return item instanceof ListItem ? this.list(item, graph) : this.literal(item);
  }

  private list({ items }: ListItem, graph: Graph): Term {
    const cells = items.map(() => this.terms.blankNode());
    items.forEach((item, i) => {
      const first = this.object(item, graph);
      if (first) this.quad(cells[i], FIRST, first, graph);
      this.quad(cells[i], REST, cells[i + 1] ?? NIL, graph);
    });
    return cells[0] ?? NIL;
  }

  /** https://www.w3.org/TR/json-ld11-api/#object-to-rdf-conversion */
  private literal({ value, type, language, direction }: ValueItem): Term | undefined {
    const { terms } = this;
    if (type === '@json') return terms.literal(canonicalJson(value), `${RDF}JSON`);
    if (typeof value === 'boolean') return terms.literal(String(value), type ?? xsd.boolean);
    if (typeof value === 'number') {
      return Number.isInteger(value) && Math.abs(value) < 1e21 && type !== xsd.double
        ? terms.literal(String(value), type ?? xsd.integer)
        : terms.literal(doubleText(value), type ?? xsd.double);
    }
    const text = value as string;
    if (language && !isLanguageTag(language) && !terms.options.lenient) {
      terms.warn('json-values-ignored', BAD_LANGUAGE, excerpt(`"${text}"@${language}`));
      return undefined;
    }
    if (direction && !language) terms.warn('direction-dropped', NO_DIRECTION, excerpt(text));
    return terms.literal(
      text,
      type,
      language ?? '',
      isDirection(direction) ? direction : undefined,
    );
  }

  private quad(subject: Term, predicate: Term, object: Term, graph: Graph): void {
    if ((++this.count & 0xfff) === 0) checkBudget();
    this.terms.sink.quad(subject, predicate, object, graph ?? this.terms.options.graph);
  }
}

/** https://www.w3.org/TR/json-ld11-api/#data-round-tripping */
function doubleText(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF';
  return value.toExponential(15).replace(/(\d)0*e\+?/, '$1E');
}

/** https://www.rfc-editor.org/rfc/rfc8785 */
function canonicalJson(json: Json): string {
  if (Array.isArray(json)) return `[${json.map(canonicalJson).join()}]`;
  if (!isObject(json)) return JSON.stringify(json);
  const entry = (key: string) => `${JSON.stringify(key)}:${canonicalJson(json[key]!)}`;
  return `{${Object.keys(json).sort().map(entry).join()}}`;
}
