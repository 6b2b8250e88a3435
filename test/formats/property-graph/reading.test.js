import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, EX } from '../../support/library.js';
import { database, linesOf, read } from './graphs.js';

const NODES = 'id:ID,name,age:int,ok:boolean,:LABEL\na,"Änn, A.",30,true,Person;Pilot\nb b,,,,\n';
const EDGES = ':START_ID,:END_ID,:TYPE,since:long,graph\na,b b,KNOWS,2020,g\nb b,a,,,\n';
const QUADS = [
  ':a :KNOWS :b%20b :g',
  ':a :age "30"^^xsd:integer',
  ':a :id "a"',
  ':a :name "Änn, A."',
  ':a :ok "true"^^xsd:boolean',
  ':a rdf:type :Person',
  ':a rdf:type :Pilot',
  ':b%20b :edge :a',
  ':b%20b :id "b b"',
  '_:e1 :since "2020"^^xsd:integer :g',
  '_:e1 rdf:object :b%20b :g',
  '_:e1 rdf:predicate :KNOWS :g',
  '_:e1 rdf:subject :a :g',
  '_:e1 rdf:type rdf:Statement :g',
];

const delimited = (delimiter) => (csv) =>
  csv.replace('Person;Pilot', '"$&"').replace(/,(?! )/g, delimiter);
const SAVED_AS = {
  'it is': (csv) => csv,
  'a byte-order mark': (csv) => Buffer.from(`\ufeff${csv}`),
  'UTF-16 with tabs': (csv) => Buffer.from(`\ufeff${delimited('\t')(csv)}`, 'utf16le'),
  semicolons: (csv) => `sep=;\n${delimited(';')(csv)}`,
  CRLF: (csv) => csv.replaceAll('\n', '\r\n'),
  'CR, without a last one': (csv) => csv.trimEnd().replaceAll('\n', '\r'),
  'empty rows and columns': (csv) => `,,\n${csv.replaceAll('\n', ',,\n\n,,,\n')}`,
  'a title': (csv) => `"Staff, sorted by: ID",,\n\n${csv}`,
  'other cases': (csv) =>
    csv
      .replace(/:[A-Z_]+/g, (role) => role.toLowerCase())
      .replace(/:int|true/g, (word) => word.toUpperCase()),
  'quotes everywhere': (csv) => csv.replace(/(?<=^|,|\n)(?!$| )([^",\n]*)(?=[,\n])/g, '"$1"'),
  'spaces after commas, and a point in a whole number': (csv) =>
    delimited(', ')(csv).replace('30', '30.0'),
  'a repeated header': (csv) => csv + csv.split('\n')[0],
};

for (const [variant, save] of Object.entries(SAVED_AS)) {
  test(`CSV saved as ${variant} gives the same quads`, async () => {
    assert.deepEqual(await read({ edges: save(EDGES), 'nodes.csv': save(NODES) }), QUADS);
  });
}

test('ids are apart in their spaces, and values are put in the forms of XSD', async () => {
  const files = {
    'a.csv':
      ':ID(Film),x:IGNORE,at:datetime,n:double[]\n1,no,2018-10-10T08:00+0100[Europe/Oslo],-Infinity; 2\n',
    'b.csv': '"n:ID(Actor){id-type:long,label:Star}"\n1\n',
    'c.csv': ':START_ID(Actor),:END_ID(Film),:TYPE\n1,1,in\n',
    'd.csv': ':ID\nalone\n',
  };
  assert.deepEqual(await read(files), [
    ':Actor/1 :in :Film/1',
    ':Actor/1 :n "1"^^xsd:integer',
    ':Actor/1 rdf:type :Star',
    ':Film/1 :at "2018-10-10T08:00:00+01:00"^^xsd:dateTime',
    ':Film/1 :n "-INF"^^xsd:double',
    ':Film/1 :n "2"^^xsd:double',
    ':alone rdf:type rdfs:Resource',
  ]);
});

test('raw CSV keeps its apostrophes and its empty strings', async () => {
  const files = { 'n.csv': `:ID,p,q,r\na,'=1,"",\n` };
  assert.deepEqual(await read(files), [':a :p "=1"']);
  assert.deepEqual(await read(files, { base: EX, rawCsv: true }), [`:a :p "'=1"`, ':a :q ""']);
});

const graphml = (graph, keys = '') =>
  `<graphml>${keys}\n<graph edgedefault="undirected">\n${graph}</graph></graphml>`;

test("GraphML is read with defaults, nested graphs and other tools' conventions", async () => {
  const keys = `<key id="c" for="node" attr.name="colour" attr.type="string"><default>red</default></key>
    <key id="w" for="edge" attr.name="weight" attr.type="double"/><key id="w" for="node" attr.name="w" attr.list="long"/>
    <key id="labelE" for="edge"/><key id="y" for="node" yfiles.type="nodegraphics"/>`;
  const graph = `<data key="c">of the graph</data>
    <edge source="a" target="b"><data key="labelE">likes</data><data key="w"> 0.5 </data></edge>
    <node id="a" labels=":A:B"><data key="c"><![CDATA[<blue>]]> &amp; <!-- c -->green</data><port name="p"/>
      <graph><node id="b"><data key="w">[9007199254740993]</data><data key="y"> <y:Shape>x</y:Shape> </data></node></graph>
    </node>`;
  assert.deepEqual(await read({ 'g.xml': `\n<?xml version="1.0"?>${graphml(graph, keys)}` }), [
    ':a :colour "<blue> & green"',
    ':a :likes :b',
    ':a rdf:type :A',
    ':a rdf:type :B',
    ':b :colour "red"',
    ':b :w "9007199254740993"^^xsd:integer',
    '_:e1 :weight "0.5"^^xsd:double',
    '_:e1 rdf:object :b',
    '_:e1 rdf:predicate :likes',
    '_:e1 rdf:subject :a',
    '_:e1 rdf:type rdf:Statement',
  ]);
});

const LONG_KEY = '<key id="k" attr.name="n" attr.type="long"/>';
const BAD = [
  [
    { 'e.csv': `${EDGES}\na,zed,KNOWS\n`, 'n.csv': NODES },
    /e\.csv at line 5: .*node "zed", which is missing/,
  ],
  [{ 'e.csv': EDGES }, /e\.csv at line 2: .*"a".* together with those of their nodes/],
  [{ 'n.csv': 'Staff\nname,:LABEL\nAnn,Person\n' }, /n\.csv at line 2: there is no id column/],
  [{ 'n.csv': NODES, 'e.csv': '\n:START_ID,:TYPE\na,x' }, /e\.csv at line 2: .*no :END_ID column/],
  [{ 'n.csv': ':ID,p\r\na,"x\r\ny"\r\n,z\r\n' }, /n\.csv at line 4: the row has no :ID/],
  [{ 'n.csv': NODES, 'm.csv': ':ID\nc\na' }, /m\.csv at line 3: there is already a node "a"/],
  [{ 'n.csv': ':ID;n:double\na;1,5' }, /line 2: "1,5" under "n" is no double, .* -1234\.5/],
  [{ 'n.csv': ':ID,d:date\na,31.12.2024' }, /line 2: "31.12.2024" under "d" is no date/],
  [{ 'n.csv': ':ID,n:number\n' }, /line 1: the column "n:number" has the unknown type/],
  [{ 'n.csv': ':ID,t:time{timezone:+01:00}\n' }, /line 1: the option "timezone"/],
  [
    { 'n.csv': ':ID,name\na,Doe,John\n' },
    /line 2: "John" stands in a column that the header does not name/,
  ],
  [
    { 'n.csv': ':ID,name\na,"Doe\nb,x\n', 'm.csv': ':ID\n' },
    /n\.csv at line 2: a quote in this row is never closed/,
  ],
  [{ 'n.csv': Buffer.from(':ID\nÄnn\n', 'latin1') }, /n\.csv at line 2, column 1: .*Latin-1/],
  [
    { 'g.graphml': graphml('<node id="a"/>\n<edge source="a" target="b"/>') },
    /g\.graphml at line 4: .*"b", which is missing/,
  ],
  [{ 'g.graphml': graphml('<node/>') }, /line 3, column 7: <node> has no id/],
  [
    { 'g.graphml': graphml('<node id="a"><data key="k">1</data></node>') },
    /line 3.*no <key> before it has the id "k"/,
  ],
  [
    { 'g.graphml': graphml('<node id="a"><data key="k">x</data></node>', LONG_KEY) },
    /line 3.*"x" under "n" is no long/,
  ],
  [{ 'g.graphml': graphml('<hyperedge/>') }, /line 3.*hyperedges are not supported/],
  [{ 'g.graphml': graphml('<node id="a"/>').slice(0, -10) }, /line 3.*unclosed tag/],
  [
    { 'g.graphml': `<!DOCTYPE graphml [<!ENTITY e "x">]>${graphml('<node id="&e;"/>')}` },
    /line 3.*undefined entity/,
  ],
];

test('bad input is refused with its file and line, and nothing is loaded', async () => {
  const dataset = await datasetWith(database, ':a :p :b .');
  for (const [files, message] of BAD) {
    const sources = Object.entries(files).map(([name, content]) => ({ name, content }));
    await assert.rejects(dataset.load(sources, { base: EX }), { code: 'syntax', message });
  }
  assert.deepEqual(await linesOf(dataset), [':a :p :b']);
});

test('short names need a base, and any base will do', async () => {
  const files = { 'n.csv': ':ID,:LABEL\na,urn:C\n' };
  await assert.rejects(read(files, {}), {
    message: /line 2: "a" is no full IRI, and there is no base/,
  });
  assert.deepEqual(await read(files, { base: `${EX}staff` }), [':staff#a rdf:type <urn:C>']);
});
