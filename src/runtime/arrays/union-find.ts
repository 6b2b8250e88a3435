/** Disjoint sets as a forest. A node's parent is never greater than the node, so each root is its tree's least. */

/** Halves the path on its way. */
function findRoot(parents: Uint32Array, node: number): number {
  while (parents[node] !== node) node = parents[node] = parents[parents[node]];
  return node;
}

export function unite(parents: Uint32Array, first: number, second: number): void {
  const a = findRoot(parents, first);
  const b = findRoot(parents, second);
  if (a < b) parents[b] = a;
  else parents[a] = b;
}
