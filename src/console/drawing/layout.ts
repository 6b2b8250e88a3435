/** Where the nodes and edges of a small graph go, in layers from left to right. */
import { graphlib, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { isLiteral, type Term } from '../terms/term.js';

export interface Edge {
  triple: Term[];
  kind: 'asserted' | 'inherited' | 'inferred' | 'unchanged' | 'added' | 'removed';
}

export interface Point {
  x: number;
  y: number;
}

export interface PlacedNode extends Point {
  term: Term;
  text: string;
  width: number;
  kind: Edge['kind'];
}

export interface PlacedEdge extends Edge, Point {
  text: string;
  points: Point[];
}

export interface Layout {
  width: number;
  height: number;
  nodes: PlacedNode[];
  edges: PlacedEdge[];
}

/** More than this is no longer a picture that anyone can read. */
export const MOST_EDGES = 80;
/** The edges up to which crossings are minimised. Beyond, that would double the time to draw. */
const MOST_UNTANGLED = 30;
export const NODE_HEIGHT = 24;
/** The drawing's font is monospaced, so text need not be measured. */
const CHARACTER_WIDTH = 7.3;
const MOST_CHARACTERS = 40;
const MARKS: Partial<Record<Edge['kind'], string>> = { added: '+', removed: '−' };

export function layOut(edges: Edge[], nameOf: (term: Term) => string): Layout {
  const graph = new graphlib.Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 8, ranksep: 64, marginx: 16, marginy: 16 });
  const nodes = new Map<string, Omit<PlacedNode, 'x' | 'y'>>();
  const addNode = (id: string, term: Term, kind: Edge['kind']) => {
    const text = clipped(nameOf(term));
    const width = text.length * CHARACTER_WIDTH + 20;
    const known = nodes.get(id)?.kind ?? kind;
    // A node is new, gone or inherited only if all its edges are.
    nodes.set(id, { term, text, width, kind: known === kind ? kind : 'asserted' });
    graph.setNode(id, { width, height: NODE_HEIGHT });
    return id;
  };
  const links = sharedObjectsLast(edges).map((edge, i) => {
    const [subject, predicate, object] = edge.triple;
    const text = (MARKS[edge.kind] ?? '') + clipped(nameOf(predicate));
    const v = addNode(subject, subject, edge.kind);
    // Equal values of different subjects are not one thing.
    const w = addNode(isLiteral(object) ? `value ${i}` : object, object, edge.kind);
    const name = `${i}`;
    graph.setEdge(v, w, { width: text.length * CHARACTER_WIDTH, height: 12, labelpos: 'c' }, name);
    return { ...edge, text, id: { v, w, name } };
  });
  layout(graph, { disableOptimalOrderHeuristic: edges.length > MOST_UNTANGLED });

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: [...nodes].map(([id, node]) => {
      const { x = 0, y = 0 } = graph.node(id);
      return { ...node, x, y };
    }),
    edges: links.map(({ id, ...edge }) => {
      const { x = 0, y = 0, points = [] } = graph.edge(id);
      return { ...edge, x, y, points };
    }),
  };
}

/** Nodes start out in the order of their edges. One that two subjects share then lies between them. */
function sharedObjectsLast(edges: Edge[]): Edge[] {
  const isShared = ({ triple: [subject, , object] }: Edge) =>
    !isLiteral(object) && edges.some(({ triple }) => triple[2] === object && triple[0] !== subject);
  return [...edges.filter((edge) => !isShared(edge)), ...edges.filter(isShared)];
}

function clipped(text: string): string {
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS - 1)}…` : text;
}
