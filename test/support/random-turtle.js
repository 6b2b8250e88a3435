/** Seeded Turtle and TriG: mostly usual, with all that a scanner or a cut could get wrong. */

const IRIS =
  String.raw`<http://e.org/a> <http://e.org/b> <http://e.org/é> <urn:x:y> <rel> <#f> <> <../up>
  <http://e.org:80/p> <urn:uuid:123e4567-e89b-12d3-a456-426614174000> :a :b : e:a e:b.c e:1 e:a:b a:a
  e:a-b e:%41 e:a\-b e:é e:日本 true:x PREFIX:x u:123e4567-e89b-12d3-a456-426614174000`.split(
    /\s+/,
  );
const RARE_IRIS =
  String.raw`<http://e.org:x/p> port:x port:1 <http://e.org/\u0041> e:a\. e:a·b e.f:a
  e:😀 <//host/p> <?q>`.split(/\s+/);
const SLIPS = ['<http://e.org/a b>', '<http://e.org/{x}>', '"x"@abcdefghi', '"x"^^rdf:langString'];
const LABELS = '_:a _:b _:a.b _:1 _:a-b _:a..b _:anon1 _:anon1_1 _:hex-6100 _:é _:_'.split(' ');
const BARE = '1 -5 +7 007 1.5 .5 -.5 1e3 1.E-3 .1e+2 true false 12345678901234567890'.split(' ');
const TEXTS = [
  '',
  'a',
  'x y',
  'é😀',
  String.raw`\n\t\"\'\\`,
  String.raw`\u00e9\U0001F600`,
  '\t\x7f',
];
const TRAPS = ['a . b', '# no', '{', '<x>'];
const LONG_TEXTS = [' .\n:x :y :z .\n', '\n:g {\n', '\n}\n', 'a"b\'c""d', '\r\n', '\r', ' .\n#'];
const SUFFIXES =
  String.raw`@en @EN-gb @zh-classical ^^xsd:string ^^xsd:integer ^^xsd:date ^^<rel> ^^e:é
  ^^<http://e.org/t> ^^<http://www.w3.org/2001/XMLSchema#string>`.split(/\s+/);
const RARE_SUFFIXES = ['@ar--rtl', ' @en', ' ^^ e:t', '^^port:x'];
const GAPS = [' ', ' ', ' ', ' ', '\t', '\n  ', '\r\n', '\r', ' # a "comment" .\n', ' # {\n'];
const DAMAGE = [...'.;,[](){}<>"\'\\#@^_:-+ea1% \n\r|~\0\ufeff\u00a0', '"""', '@version', 'GRAPH '];
const NAMESPACES = {
  '': 'http://e.org/',
  e: 'http://e.org/e#',
  a: 'urn:a:',
  u: 'urn:uuid:',
  true: 'urn:true:',
  PREFIX: 'urn:prefix:',
  'e.f': 'urn:ef:',
  port: 'http://e.org:',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
};

export function seeded(seed) {
  const random = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(random() * limit);
  return { below, chance: (p) => random() < p, pick: (list) => list[below(list.length)] };
}

export function randomTurtle({ below, chance, pick }, { format, lenient }, statements = 12) {
  const gap = () => pick(GAPS);
  const maybeGap = () => (chance(0.5) ? gap() : '');
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make);
  const iri = () => pick(chance(0.03) ? RARE_IRIS : IRIS);
  const resource = () => (chance(0.15) ? pick(LABELS) : iri());

  function string() {
    const quote = pick(['"', '"', '"', "'", '"""', "'''"]);
    const texts = [...TEXTS, ...TRAPS, ...(quote.length > 1 ? LONG_TEXTS : [])];
    const suffix = chance(0.5) ? '' : pick(chance(0.05) ? RARE_SUFFIXES : SUFFIXES);
    return quote + some(2, () => pick(texts)).join('') + quote + suffix;
  }

  function nested(depth) {
    if (chance(0.2)) return pick(['[]', '[ ]', '()', '( )']);
    if (chance(0.5)) return `[${maybeGap()}${properties(depth + 1)}${maybeGap()}]`;
    return `(${maybeGap()}${some(3, () => object(depth + 1)).join(gap())}${maybeGap()})`;
  }

  function object(depth) {
    if (depth < 3 && chance(0.15)) return nested(depth);
    if (chance(0.01)) return pick(['<<( :a :b "c" )>>', '<< :a :b [] >>', '<< :a :b 1 ~ _:a >>']);
    if (lenient && chance(0.02)) return pick(SLIPS);
    return pick([resource, string, () => pick(BARE)])();
  }

  function properties(depth) {
    const annotated = () => object(depth) + (chance(0.01) ? ' {| :by [] |}' : '');
    const one = () =>
      (chance(0.2) ? 'a' : iri()) + gap() + some(2, annotated).join(`${maybeGap()},`);
    return some(2, one).join(pick([';', ' ;\n', ';;'])) + (chance(0.1) ? ' ;' : '');
  }

  function triples() {
    if (chance(0.05)) return `[ ${properties(1)} ]`;
    return (chance(0.15) ? nested(0) : resource()) + gap() + properties(0);
  }

  const dot = () => pick([' .\n', ' .\n', ' .\n', '.\n', ' .\r\n', ' . ', '.\r']);

  function statement() {
    if (chance(0.06)) {
      const to = `<${pick(['http://e.org/', 'http://other.org/x/y#z', 'sub/'])}>`;
      const directives = [`@prefix e: ${to} .`, `PREFIX : ${to}`, `@base ${to} .`, `BASE ${to}`];
      return `${pick([...directives, 'VERSION "1.2"'])}\n`;
    }
    if (format !== 'trig' || chance(0.5)) return triples() + dot();
    const label = pick(['', '[] ', `GRAPH ${resource()} `, `${resource()} `, `${iri()}\n`]);
    const body = chance(0.1) ? '' : some(5, triples).join(dot()) + pick([dot(), '', '\n']);
    return `${label}{${pick(['\n', '\n', ' '])}${body}}${pick(['\n', '\n', ' '])}`;
  }

  const head = Object.entries(NAMESPACES).map(([name, to]) => `@prefix ${name}: <${to}> .\n`);
  const text = [...head, ...Array.from({ length: statements }, statement)].join('');
  return Buffer.from(chance(0.2) ? text.trimEnd() : text);
}

/** One change, mostly after the prefixes. */
export function damaged({ below, chance, pick }, bytes) {
  const at = bytes.length - 1 - below(chance(0.9) ? bytes.length - 330 : bytes.length);
  if (chance(0.1)) return bytes.subarray(0, at);
  const inserted = Buffer.from(chance(0.3) ? '' : pick(DAMAGE));
  return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + below(3))]);
}
