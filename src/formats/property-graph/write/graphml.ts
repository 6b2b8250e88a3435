/**
 * GraphML as Neo4j's APOC writes it. Labels and types stand twice: APOC's importer needs them as
 * attributes, and most other readers see only data.
 */
import type { ByteWriter } from '../../write/byte-writer.js';
import { checkedXmlText, escapeAttribute, escapeText, XML_DECLARATION } from '../../xml-text.js';
import { Columns, type Column } from './columns.js';
import type { GraphEdge, GraphNode, GraphView } from './graph-view.js';
import type { Owner } from '../graphml-keys.js';
import { labelsText } from '../graphml-labels.js';
import { jsonArray } from '../keys.js';
import { GRAPHML_TYPES } from '../value-types.js';

const HEAD = `${XML_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="labels" for="node" attr.name="labels" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <key id="graph" for="edge" attr.name="graph" attr.type="string"/>
`;

const NODE_SYNTAX = {
  types: GRAPHML_TYPES,
  hasJsonArrays: true,
  unfitKey: /^(uri|labels|labelV)$|[{}]/i,
};
const EDGE_SYNTAX = { ...NODE_SYNTAX, unfitKey: /^(graph|label|labelE)$|[{}]/i };

/** What the ids of keys begin with. */
const KEY_LETTERS = { node: 'k', edge: 'e' };

const checked = (text: string) => checkedXmlText(text, 'the CSV files or N-Quads');
const attribute = (text: string) => `"${escapeAttribute(checked(text))}"`;
const data = (key: string, text: string) =>
  `<data key="${key}">${escapeText(checked(text))}</data>`;

export function* writeGraphml(view: GraphView, out: ByteWriter): Generator<void> {
  const ofNodes = new Columns(view, view.nodes(), NODE_SYNTAX);
  const ofEdges = new Columns(view, view.annotatedEdges(), EDGE_SYNTAX);
  out.text(HEAD + keyElements('node', ofNodes) + keyElements('edge', ofEdges));
  out.text('  <graph edgedefault="directed">\n');
  for (const nodes of view.nodes()) {
    for (const node of nodes) yield out.text(nodeElement(node, ofNodes));
  }
  for (const edges of view.edges())
    yield out.text(edges.map((edge) => edgeElement(edge, ofEdges)).join(''));
  out.text('  </graph>\n</graphml>\n');
}

function keyElements(owner: Owner, { all }: Columns): string {
  const element = ({ index, key, type, isArray }: Column) => {
    const typing = isArray ? `"string" attr.list="${type.name}"` : `"${type.name}"`;
    return `  <key id="${KEY_LETTERS[owner]}${index}" for="${owner}" attr.name=${attribute(key)} attr.type=${typing}/>\n`;
  };
  return all.map(element).join('');
}

function properties(owner: Owner, element: GraphNode | GraphEdge, columns: Columns): string {
  let content = '';
  for (const [{ index, type, isArray }, texts] of columns.textsOf(element)) {
    content += data(KEY_LETTERS[owner] + index, isArray ? jsonArray(texts, type) : texts[0]);
  }
  return content;
}

function nodeElement(node: GraphNode, columns: Columns): string {
  const labels = labelsText(node.labels);
  const content = (labels && data('labels', labels)) + properties('node', node, columns);
  const attributes = `id=${attribute(node.id)}${labels && ` labels=${attribute(labels)}`}`;
  return `    <node ${attributes}${content ? `>${content}</node>` : '/>'}\n`;
}

function edgeElement(edge: GraphEdge, columns: Columns): string {
  const { source, target, type, graph } = edge;
  const place = graph === undefined ? '' : data('graph', graph);
  const content = data('label', type) + place + properties('edge', edge, columns);
  const ends = `source=${attribute(source)} target=${attribute(target)}`;
  return `    <edge ${ends} label=${attribute(type)}>${content}</edge>\n`;
}
