/** GraphML: http://graphml.graphdrawing.org/specification.html */
import { SaxesParser } from '@rubensworks/saxes';
import { QuadcubeError } from '../../runtime/errors.js';
import { excerpt, type DocumentTerms, type TextParser } from '../read/document-terms.js';
import { placeErrors, skipBlankLines } from '../read/xml/xml-places.js';
import { Element, GraphBuilder, type NodeId } from './graph-builder.js';
import { addLabels, GraphmlKey, type Attributes, type Owner } from './graphml-keys.js';

export const parser = (terms: DocumentTerms): TextParser => new GraphmlReader(terms);

/** What a key's default counts as, each time it is used, against the limit on expansion. */
const BYTES_A_DEFAULT = 64;

/** An open XML element, with what it stands for. */
interface Frame {
  tag: string;
  key?: GraphmlKey;
  item?: { owner: Owner; ids: NodeId[]; element: Element; given: Set<GraphmlKey> };
  /** Of `<data>` and `<default>`, until it turns out to hold another tool's markup. */
  text?: string;
}

const refusal = (problem: string) => new QuadcubeError('syntax', problem);

class GraphmlReader implements TextParser {
  private readonly sax = new SaxesParser();
  private readonly graph: GraphBuilder;
  /** By id, alone and after each domain: some tools give a key for nodes and one for edges the same id. */
  private readonly keys = new Map<string, GraphmlKey>();
  private readonly defaults: GraphmlKey[] = [];
  private readonly open: Frame[] = [];
  /** Whether there are keys, and each has its name for its id, as in APOC's exports. */
  private areIdsNames: boolean | undefined;
  private hasStarted = false;
  /** How much of the document has passed since the last tag. */
  private untagged = 0;

  constructor(private readonly terms: DocumentTerms) {
    this.graph = new GraphBuilder(terms.options, terms.sink);
    this.sax.on('opentag', ({ name, attributes }) => {
      this.untagged = 0;
      terms.limits.check('maxNesting', this.open.length + 1);
      this.open.push(this.frameOf(name.slice(name.indexOf(':') + 1), attributes));
    });
    this.sax.on('closetag', () => this.close(this.open.pop()!));
    this.sax.on('text', (text) => this.addText(text));
    this.sax.on('cdata', (text) => this.addText(text));
  }

  write(text: string): void {
    const rest = this.hasStarted ? text : skipBlankLines(text, this.sax);
    this.hasStarted ||= rest !== '';
    placeErrors(this.sax, this.terms, () => this.sax.write(rest));
    this.terms.limits.check('maxTermLength', this.untagged);
    this.untagged += rest.length;
  }

  end(): void {
    placeErrors(this.sax, this.terms, () => this.sax.close());
    this.graph.finish();
  }

  private frameOf(tag: string, attributes: Attributes): Frame {
    const parent = this.open.at(-1);
    const required = (name: string) => {
      if (attributes[name]) return attributes[name];
      throw refusal(`<${tag}> has no ${name}`);
    };
    if (!parent && tag !== 'graphml') throw refusal(`expected <graphml>, but found <${tag}>`);
    if (parent) parent.text = undefined;

    switch (`${parent?.tag}/${tag}`) {
      case 'graphml/key': {
        const key = new GraphmlKey(required('id'), attributes, this.graph.names);
        this.keys.set(` ${attributes.id}`, key).set(`${attributes.for} ${attributes.id}`, key);
        this.areIdsNames = this.areIdsNames !== false && attributes['attr.name'] === attributes.id;
        return { tag, key };
      }
      case 'key/default':
        return { tag, key: parent!.key, text: '' };
      case 'graph/node':
      case 'graph/edge': {
        const owner = tag as Owner;
        const ends = owner === 'node' ? ['id'] : ['source', 'target'];
        const ids = ends.map((name) => ({ id: required(name) }));
        const element = new Element(this.sax.line);
        const labels = attributes[owner === 'node' ? 'labels' : 'label'];
        if (labels) addLabels(labels, owner, element);
        return { tag, item: { owner, ids, element, given: new Set() } };
      }
      case 'node/data':
      case 'edge/data': {
        const id = required('key');
        const key =
          this.keys.get(`${parent!.tag} ${id}`) ??
          this.keys.get(` ${id}`) ??
          this.undeclaredKey(id);
        return { tag, key, item: parent!.item, text: '' };
      }
      case 'graph/hyperedge':
        throw refusal('hyperedges are not supported');
      case 'graphml/node':
      case 'graphml/edge':
        throw refusal(`<${tag}> stands outside any <graph>`);
      case 'undefined/graphml':
      case 'graphml/graph':
      case 'node/graph':
      case 'edge/graph':
        return { tag };
      default:
        // Neither it nor anything in it is read.
        return { tag: '' };
    }
  }

  /** APOC declares no key for a property with values of several types, and its importer reads strings. */
  private undeclaredKey(id: string): GraphmlKey {
    if (!this.areIdsNames) throw refusal(`no <key> before it has the id "${excerpt(id)}"`);
    const key = new GraphmlKey(id, {}, this.graph.names);
    this.keys.set(` ${id}`, key);
    return key;
  }

  private addText(text: string): void {
    const frame = this.open.at(-1);
    if (frame?.text !== undefined) frame.text += text;
  }

  private close({ tag, key, item, text }: Frame): void {
    if (text !== undefined) this.terms.limits.check('maxTermLength', text.length);
    if (tag === 'default' && text !== undefined) {
      key!.default = text;
      this.defaults.push(key!);
    }
    if (!item) return;
    const { owner, ids, element, given } = item;
    if (key) {
      given.add(key);
      if (text !== undefined) key.apply(text, owner, element);
      return;
    }
    for (const key of this.defaults) {
      this.terms.limits.expand(BYTES_A_DEFAULT + key.default!.length);
      if (key.isFor(owner) && !given.has(key)) key.apply(key.default!, owner, element);
    }
    if (owner === 'node') this.graph.node(ids[0], element);
    else this.graph.edge(ids[0], ids[1], element);
  }
}
