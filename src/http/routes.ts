import type { Route } from './route.js';
import { getConsole } from './routes/console.js';
import {
  describeCube,
  getTable,
  postTable,
  suggestForDataset,
  suggestForUpload,
} from './routes/cube.js';
import { deleteData, getData, uploadData } from './routes/data.js';
import {
  deleteAtDataset,
  getAtDataset,
  postAtDataset,
  putAtDataset,
} from './routes/dataset-url.js';
import { listDatasets } from './routes/datasets.js';
import { deleteJob, describeJob, getJobResult, keepJobResult, listJobs } from './routes/jobs.js';
import { runJob, runOperator } from './routes/olap.js';
import {
  backUp,
  cancelQuery,
  getDefinitionSchema,
  getFeatures,
  getHealth,
  getMetrics,
  getOpenApi,
  getRights,
  listQueries,
} from './routes/operation.js';
import { getSearch } from './routes/search.js';
import { getSparql, postSparql } from './routes/sparql.js';
import { postShacl } from './routes/shacl.js';
import { getContradictions, getReasoning, getWhy, putReasoning } from './routes/reasoning.js';

const GRAPH_STORE: Route['methods'] = {
  GET: ['read', getData],
  PUT: ['write', uploadData],
  POST: ['write', uploadData],
  DELETE: ['write', deleteData],
};

/**
 * Every route, with what each method needs of its client (`NEEDS`). They are tried in order, so the
 * busiest is first. An update, `into` and a POST of data to a dataset's own URL call `requireWrite`.
 */
export const ROUTES: Route[] = [
  {
    path: '/sparql',
    perDataset: true,
    methods: { GET: ['read', getSparql], POST: ['read', postSparql] },
  },
  { path: '/data', perDataset: true, methods: GRAPH_STORE },
  { path: '/data/*path', perDataset: true, methods: GRAPH_STORE },
  { path: '/olap', perDataset: true, methods: { POST: ['read', runJob] } },
  { path: '/olap/:operator', perDataset: true, methods: { POST: ['read', runOperator] } },
  { path: '/cube', perDataset: true, methods: { GET: ['read', describeCube] } },
  {
    path: '/cube/table',
    perDataset: true,
    methods: { GET: ['read', getTable], POST: ['read', postTable] },
  },
  {
    path: '/cube/suggest',
    perDataset: true,
    methods: { GET: ['read', suggestForDataset], POST: ['read', suggestForUpload] },
  },
  { path: '/search', perDataset: true, methods: { GET: ['read', getSearch] } },
  { path: '/shacl', perDataset: true, methods: { POST: ['read', postShacl] } },
  {
    path: '/reasoning',
    perDataset: true,
    methods: { GET: ['read', getReasoning], PUT: ['write', putReasoning] },
  },
  { path: '/why', perDataset: true, methods: { GET: ['read', getWhy] } },
  { path: '/contradictions', perDataset: true, methods: { GET: ['read', getContradictions] } },
  { path: '/datasets', methods: { GET: ['read-some', listDatasets] } },
  {
    path: '/datasets/:name',
    methods: {
      GET: ['read', getAtDataset],
      POST: ['read', postAtDataset],
      PUT: ['create', putAtDataset],
      DELETE: ['write', deleteAtDataset],
    },
  },
  { path: '/jobs', methods: { GET: ['read-some', listJobs] } },
  {
    path: '/jobs/:id',
    methods: { GET: ['read-some', describeJob], DELETE: ['read-some', deleteJob] },
  },
  { path: '/jobs/:id/result', methods: { GET: ['read-some', getJobResult] } },
  { path: '/jobs/:id/keep', methods: { POST: ['read-some', keepJobResult] } },
  { path: '/queries', methods: { GET: ['monitor', listQueries] } },
  { path: '/queries/:id', methods: { DELETE: ['monitor', cancelQuery] } },
  { path: '/backup', methods: { POST: ['admin-all', backUp] } },
  { path: '/rights', methods: { GET: ['read-some', getRights] } },
  { path: '/features', methods: { GET: ['read-some', getFeatures] } },
  { path: '/health', methods: { GET: ['none', getHealth] } },
  { path: '/metrics', methods: { GET: ['read-some', getMetrics] } },
  { path: '/openapi.yaml', methods: { GET: ['none', getOpenApi] } },
  { path: '/cube.schema.json', methods: { GET: ['none', getDefinitionSchema] } },
  { path: '/', methods: { GET: ['none', getConsole] } },
];
