/** What each command takes. Its code is imported only when it runs, so that the help is instant. */
import { Argument, Option } from 'commander';
import { PLANNERS } from '../sparql/planner/planners.js';
import { flag, repeatable } from './configuration/flags.js';
import { choice, folder, inputSyntax, text, whole } from './configuration/kinds.js';
import type { Group } from './configuration/settings.js';
import type { Invocation } from './invocation.js';
import { choicesFlag } from './tune/layouts.js';
import { REASONING } from '../reasoning/rules/names.js';

export interface CommandDefinition {
  description: string;
  operands: Argument[];
  flags: Option[];
  settings: Group[];
  examples: string[];
  /** A signal is its ordinary end, not an interruption. */
  runsUntilStopped?: boolean;
  code(): Promise<{ run: (invocation: Invocation<never>) => Promise<void> }>;
}

const FILES =
  'RDF, CSV, Parquet, GeoJSON or GraphML files, folders of them, or - for standard input';
const files = new Argument('[files...]', FILES);
const inputFormat = flag(
  '--input-format',
  inputSyntax,
  'the syntax of the files, if not as detected',
);
const strict = new Option('--strict', 'fail at any warning, before anything is stored');
const cube = flag(
  '--cube',
  text('FILE|auto'),
  'build a cube while loading, by this definition or by a guess',
);
const loading = [cube, strict, inputFormat];
const output = flag('-o, --output', text('FILE'), 'write here, in the format of its extension');
const intoGraph = flag('--graph', text('IRI'), 'put triples into this named graph');
const format = (help: string) => flag('--format', text('FORMAT'), help);
const asking = [
  flag('--graph', text('IRI'), 'look at this graph, "default", or "union" for all as one'),
  flag('--cell', text('IRI'), "look at this cell's knowledge").conflicts('graph'),
  flag('--format', choice('FORMAT', ['txt', 'json']), 'txt or json (default: txt)'),
  ...loading,
];

/** The commands whose names are two words are grouped under the first. */
export const COMMAND_GROUPS: Record<string, string> = {
  cube: 'define a cube',
  spark: 'load data into an Apache Spark cluster, and find its best layout',
};

export const COMMANDS: Record<string, CommandDefinition> = {
  serve: {
    description: 'load files, and serve SPARQL and the OLAP operators over HTTP',
    operands: [files],
    flags: [new Option('--example', 'without files or --data, serve the example cube'), ...loading],
    settings: [
      'server',
      'folder',
      'data',
      'engine',
      'queries',
      'reasoning',
      'access',
      'serverLimits',
      'cluster',
      'layout',
    ],
    examples: [
      'serve data.ttl more-data/',
      'serve flights.csv --cube auto',
      'serve --data store --port 8080',
      'serve --config config/production.yaml',
      'serve --spark sc://HOST:15002 --warehouse hdfs://HOST/quadcube',
    ],
    runsUntilStopped: true,
    code: () => import('./commands/serve.js'),
  },
  query: {
    description: 'answer one SPARQL query',
    operands: [files],
    flags: [
      flag('-e, --execute', text('TEXT'), 'the query'),
      flag('-f, --file', text('FILE'), 'a file that holds the query, or -'),
      output,
      format('table, json, xml, csv, tsv or an RDF syntax (default: table on a terminal, or json)'),
      new Option('--explain', 'print the plan as JSON, and do not run it'),
      new Option('--analyze', 'run it, and print the plan with actual rows and times'),
      flag('--cell', text('IRI'), "make this cell's knowledge the default graph"),
      flag(
        '--planner',
        choice('order', PLANNERS),
        'keep strictly to the order of degrees of freedom, or to the written one',
      ),
      ...loading,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'reasoning', 'cluster'],
    examples: [
      `query data.ttl -e 'SELECT * { ?s ?p ?o } LIMIT 10'`,
      'query --data store -f report.rq -o report.csv',
    ],
    code: () => import('./commands/query.js'),
  },
  table: {
    description: "answer one table of a cube's measures",
    operands: [files],
    flags: [
      repeatable('--by <LEVEL>', 'a row for each member of DIMENSION.LEVEL, or value of a path'),
      repeatable(
        '--measure <MEASURE>',
        "a measure's name, or such as 'worst=max(dep_delay)' (default: all)",
      ),
      repeatable(
        '--where <CONDITION>',
        'LEVEL=KEY, LEVEL=KEY,KEY, LEVEL!=KEY, LEVEL=FROM..TO or LEVEL~TEXT; a key may be in "quotes"',
      ),
      new Option('--totals [cube]', "add the rows of SQL's ROLLUP, or of its CUBE"),
      flag('--across', whole(0), 'roll up so many last --by on their own, as in a cross table'),
      new Option('--labels', "add each member's label beside its key (default: on a terminal)"),
      new Option('--no-labels').hideHelp(),
      new Option('--facts', 'list the facts instead of measuring them'),
      new Option('--cells', 'list the cells that hold the facts instead'),
      repeatable('--order <COLUMN>', 'sort by this column, or downwards by -COLUMN'),
      flag('--limit', whole(0), 'the most rows to give'),
      flag('--offset', whole(0), 'the rows to pass over first'),
      flag('-f, --file', text('FILE'), 'a JSON or YAML file that holds the request, or -'),
      flag('--explain', choice('sparql', ['sparql']), 'print a query with the same answer instead'),
      output,
      format('table, json, xml, csv or tsv (default: table on a terminal, or json)'),
      ...loading,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'reasoning', 'cluster'],
    examples: [
      'table --cube cube.yaml --by time.month --measure delay --where airline.carrier=UA,AA --totals',
      `table sales.csv --cube auto --by region --measure 'best=max(price)' --order -best --limit 5`,
      'table --data store -f request.yaml -o report.csv',
    ],
    code: () => import('./commands/table.js'),
  },
  'cube suggest': {
    description: 'guess the definition of a cube, and write it with its reasons, to edit',
    operands: [files],
    flags: [
      flag('-o, --output', text('FILE'), 'write here, with paths relative to it'),
      flag(
        '--tables',
        text('YAML'),
        'how some tables are written, as under "tables" in a definition',
      ),
      new Option('--preview', "write JSON that also has each table's first rows and types"),
      strict,
    ],
    settings: ['folder', 'data', 'engine', 'cluster'],
    examples: ['cube suggest flights.csv -o cube.yaml', 'cube suggest --data store'],
    code: () => import('./commands/cube-suggest.js'),
  },
  search: {
    description: 'find resources by the words of their labels and texts',
    operands: [new Argument('<words>', 'all must occur, and the last may be cut short'), files],
    flags: [
      flag('--limit', whole(0), 'list at most so many (default: 10)'),
      flag('--lang', text('TAG'), 'prefer labels in this language'),
      flag('--graph', text('IRI'), 'search only this graph, or "default" (default: all)'),
      flag('--cell', text('IRI'), "search only this cell's knowledge").conflicts('graph'),
      output,
      format('txt or json (default: txt)'),
      ...loading,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'cluster'],
    examples: ["search 'vienna int' airports.csv", 'search --data store --format json zurich'],
    code: () => import('./commands/search.js'),
  },
  validate: {
    description: 'check the data against SHACL shapes, and exit with 1 if it does not conform',
    operands: [files],
    flags: [
      repeatable('--shapes <FILE>', 'a file of shapes, or -'),
      flag(
        '--graph',
        text('IRI'),
        'check this graph, or "union" for all as one (default: the default graph)',
      ),
      flag('--cell', text('IRI'), "check this cell's knowledge").conflicts('graph'),
      output,
      format('txt for a list, or an RDF syntax for the standard report (default: txt)'),
      ...loading,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'reasoning', 'cluster'],
    examples: [
      'validate --shapes shapes.ttl data.ttl',
      'validate --shapes shapes.ttl --data store --graph union -o report.ttl',
    ],
    code: () => import('./commands/validate.js'),
  },
  why: {
    description: 'show how a triple follows, down to asserted triples and their cells',
    operands: [files],
    flags: [
      flag('-e, --execute', text('TRIPLE'), 'the triple, as in SPARQL').makeOptionMandatory(),
      ...asking,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'reasoning', 'cluster'],
    examples: [`why pets.ttl --reasoning owl-rl -e ':rex a :Animal'`],
    code: async () => ({ run: (await import('./commands/why.js')).why }),
  },
  contradictions: {
    description: 'show where the data contradicts its axioms, and exit with 1 if it does',
    operands: [files],
    flags: [flag('--limit', whole(0, 1_000_000), 'the most to show (default: 100)'), ...asking],
    settings: ['folder', 'data', 'engine', 'queries', 'reasoning', 'cluster'],
    examples: ['contradictions pets.ttl --reasoning owl-rl'],
    code: async () => ({ run: (await import('./commands/why.js')).contradictions }),
  },
  reasoning: {
    description: "replace a dataset's stored regime and rules or, without those, print them",
    operands: [],
    flags: [
      flag('--regime', choice('REGIME', REASONING), 'rdfs, owl-rl or none'),
      repeatable('--rule <FILE>', 'a file that holds a CONSTRUCT query'),
    ],
    settings: ['folder', 'data', 'engine'],
    examples: [
      'reasoning --data store --regime owl-rl --rule adults.rq',
      'reasoning --data store --regime none',
    ],
    code: () => import('./commands/reasoning.js'),
  },
  olap: {
    description: 'run one job of OLAP operators, and write the transformed dataset',
    operands: [new Argument('<job>', 'a JSON file with the steps, or -'), files],
    flags: [
      output,
      format(
        `as in "quadcube export", or for a job with a "query" or a "table" as in "quadcube query"`,
      ),
      new Option('--delta', 'write only the difference, as RDF Patch').conflicts('format'),
      flag('--into', text('NAME'), 'keep the result as a dataset in the data folder').conflicts([
        'output',
        'format',
        'delta',
      ]),
      new Option('--replace', 'let --into overwrite a dataset'),
      new Option('--live', 'keep the job with --into, whose result then follows its source'),
      new Option('--force', 'let --replace overwrite the source of live results'),
      ...loading,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'cluster'],
    examples: [
      'olap examples/jobs/roll-up.json examples/cube.trig -o rolled-up.trig',
      'olap job.json --data store --into by-region',
    ],
    code: () => import('./commands/olap.js'),
  },
  load: {
    description: 'add files to a data folder: all of them, or none',
    operands: [files],
    flags: [intoGraph, ...loading],
    settings: ['folder', 'data', 'engine'],
    examples: ['load --data store dump.nq.gz', 'load --data store --dataset wiki --lenient dumps/'],
    code: () => import('./commands/load.js'),
  },
  update: {
    description: 'change a dataset in a data folder or a warehouse by one SPARQL update',
    operands: [],
    flags: [
      flag('-e, --execute', text('TEXT'), 'the update'),
      flag('-f, --file', text('FILE'), 'a file that holds the update, or -'),
      strict,
    ],
    settings: ['folder', 'data', 'engine', 'queries', 'cluster'],
    examples: [
      `update --data store -e 'DROP SILENT GRAPH <urn:old>'`,
      'update --data store -f changes.ru',
    ],
    code: () => import('./commands/update.js'),
  },
  export: {
    description: 'write a dataset out, or convert files',
    operands: [files],
    flags: [
      output,
      format(
        'an RDF syntax (default: nquads, or turtle for one graph), graphml, neo4j, neo4j-nodes or neo4j-edges',
      ),
      flag('--graph', text('IRI'), 'write only this graph, or "default", as triples'),
      ...loading,
    ],
    settings: ['folder', 'data', 'engine', 'cluster'],
    examples: [
      'export --data store -o dump.nq.gz',
      'export ontology.owl -o ontology.ttl',
      'export data.ttl -o graph.csv --raw-csv',
    ],
    code: () => import('./commands/export.js'),
  },
  backup: {
    description: 'copy a data folder that no server holds',
    operands: [],
    flags: [
      flag(
        '-o, --output',
        folder,
        'the new folder, which can be served as it is',
      ).makeOptionMandatory(),
    ],
    settings: ['folder'],
    examples: ['backup --data store -o store-copy'],
    code: () => import('./commands/backup.js'),
  },
  token: {
    description: 'make a named token with rights on datasets, and print it',
    operands: [
      new Argument('<name>', 'what the log calls its holder'),
      new Argument('<rights...>', 'read, write or admin, alone for all datasets or as write:NAME'),
    ],
    flags: [
      flag(
        '--config',
        text('FILE'),
        'add its hash to this configuration file (default: show what to add)',
      ),
      new Option('--replace', 'take the place of a token of that name'),
    ],
    settings: [],
    examples: [
      'token ann read write:sales --config quadcube.yaml',
      "token nightly 'admin:staging-*' --config quadcube.yaml --replace",
    ],
    code: () => import('./commands/token.js'),
  },
  generate: {
    description: 'write an air-traffic cube of any size, as N-Quads',
    operands: [],
    flags: [
      flag('--quads', whole(2000), 'about how many, such as 50000 or 3.4M').makeOptionMandatory(),
      flag('--seed', whole(0), 'the same size and seed give the same cube (default: 1)'),
      new Option('--faithful', 'as the published cube, with numbers that hardly ever repeat'),
      output,
    ],
    settings: [],
    examples: ['generate --quads 3.4M -o cube.nq'],
    code: () => import('./commands/generate.js'),
  },
  'spark load': {
    description: 'add files to a warehouse: all of them, or none',
    operands: [new Argument('[files...]', `${FILES}, or URIs that the cluster can read`)],
    flags: [
      intoGraph,
      new Option('--replace', 'first empty the dataset, or the graph'),
      ...loading,
    ],
    settings: ['cluster', 'layout', 'data'],
    examples: [
      'spark load --spark sc://HOST:15002 --warehouse hdfs://HOST/quadcube hdfs://HOST/dumps',
      'spark load --spark sc://127.0.0.1:15002 --warehouse warehouse --schema pt data.nt',
      'spark load --spark sc://127.0.0.1:15002 --warehouse warehouse --cube cube.yaml',
    ],
    code: () => import('./commands/spark-load.js'),
  },
  'spark tune': {
    description: 'time your queries on each layout of your files, and rank the layouts',
    operands: [new Argument('<files...>', 'as for "quadcube spark load", but not standard input')],
    flags: [
      flag('--queries', folder, 'a folder of .rq or .sparql files').makeOptionMandatory(),
      choicesFlag('schema'),
      choicesFlag('partition'),
      choicesFlag('storage'),
      flag(
        '--runs',
        whole(1, 1000),
        'timed runs of a query, after one that is dropped (default: 3)',
      ),
      flag('--warm-ups', whole(0, 1000), 'untimed runs of all queries at the start (default: 2)'),
      flag('--seed', whole(0), 'shuffles the order of layouts and queries (default: 1)'),
      flag('-o, --output', folder, 'for the report, and to resume from (default: quadcube-tune)'),
      new Option('--restart', 'measure anew what was measured before'),
      inputFormat,
    ],
    settings: ['cluster', 'data', 'queries'],
    examples: [
      'spark tune --spark sc://HOST:15002 --warehouse hdfs://HOST/quadcube --queries queries data.nt',
      'spark tune --config spark.yaml --queries queries --storage parquet,orc --timeout 5m data.nt',
    ],
    code: () => import('./commands/spark-tune.js'),
  },
};
