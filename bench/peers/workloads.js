/** A workload is a `file()` of data, the `queries(file)` on it, and perhaps a series of `lookups()`. */
import { bsbmFile, PRODUCTS } from '../harness/bsbm.js';
import { cubeFile, generatedFile, sp2benchFile } from '../harness/data.js';
import { bsbmQueries } from './workloads/bsbm-queries.js';
import { cubeQueries } from './workloads/cube-queries.js';
import { lookups } from './workloads/lookups.js';
import { skewedGraph } from './workloads/skewed-graph.js';
import { skewedQueries } from './workloads/skewed-queries.js';
import { sp2benchQueries } from './workloads/sp2bench-queries.js';

const cube = (title, size) => ({ title, file: () => cubeFile(size), queries: cubeQueries });
const bsbm = (title, mix) => ({
  title,
  file: () => bsbmFile(PRODUCTS),
  queries: () => bsbmQueries(PRODUCTS, mix),
});

export const WORKLOADS = {
  sp2bench: { title: 'SP²Bench', file: sp2benchFile, queries: sp2benchQueries },
  'bsbm-explore': bsbm('BSBM Explore', 'explore'),
  'bsbm-bi': bsbm('BSBM Business Intelligence', 'bi'),
  skewed: {
    title: 'The skewed graph',
    file: () => generatedFile('skewed.nt', skewedGraph),
    queries: skewedQueries,
    lookups,
  },
  cube: cube('The cube of 3.4 M quads', '3.4M'),
  'large-cube': cube('The cube of 34 M quads', '33916566'),
};
