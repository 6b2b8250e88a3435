/**
 * GraphML as Neo4j's APOC writes it. Labels and types stand twice: APOC's importer needs them as
 * attributes, and most other readers see only data.
 */
import type { ByteWriter } from '../write/byte-writer.js';
import { checkedXmlText, escapeAttribute, escapeText, XML_DECLARATION } from '../xml-text.js';
import { Columns, type Column } from './columns.js';
import type { GraphEdge, GraphNode, GraphView } from './graph-view.js';
import { labelsText } from './graphml-labels.js';
import { jsonArray } from './keys.js';
import { GRAPHML_TYPES } from './value-types.js';

const HEAD = `${XML_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="labels" for="node" attr.name="labels" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <key id="graph" for="edge" attr.name="graph" attr.type="string"/>
`;

const SYNTAX = {
  types: GRAPHML_TYPES,
  hasJsonArrays: true,
  unfitKey: /^(uri|labels|labelV)$|[{}]/i,
};

const checked = (text: string) => checkedXmlText(text, 'the CSV files or N-Quads');
const attribute = (text: string) => `"${escapeAttribute(checked(text))}"`;
const data = (key: string, text: string) =>
  `<data key="${key}">${escapeText(checked(text))}</data>`;

export function* writeGraphml(view: GraphView, out: ByteWriter): Generator<void> {
  const columns = new Columns(view, SYNTAX);
  out.text(HEAD + columns.all.map(keyElement).join(''));
  out.text('  <graph edgedefault="directed">\n');
  for (const nodes of view.nodes()) {
    for (const node of nodes) yield out.text(nodeElement(node, columns));
  }
  for (const edges of view.edges()) yield out.text(edges.map(edgeElement).join(''));
  out.text('  </graph>\n</graphml>\n');
}

function keyElement({ index, key, type, isArray }: Column): string {
  const typing = isArray ? `"string" attr.list="${type.name}"` : `"${type.name}"`;
  return `  <key id="k${index}" for="node" attr.name=${attribute(key)} attr.type=${typing}/>\n`;
}

function nodeElement(node: GraphNode, columns: Columns): string {
  const labels = labelsText(node.labels);
  let content = labels && data('labels', labels);
  for (const [{ index, type, isArray }, texts] of columns.textsOf(node)) {
    content += data(`k${index}`, isArray ? jsonArray(texts, type) : texts[0]);
  }
  const attributes = `id=${attribute(node.id)}${labels && ` labels=${attribute(labels)}`}`;
  return `    <node ${attributes}${content ? `>${content}</node>` : '/>'}\n`;
}

function edgeElement({ source, target, type, graph }: GraphEdge): string {
  const content = data('label', type) + (graph === undefined ? '' : data('graph', graph));
  const ends = `source=${attribute(source)} target=${attribute(target)}`;
  return `    <edge ${ends} label=${attribute(type)}>${content}</edge>\n`;
}
