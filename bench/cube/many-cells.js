/** A hand-written cube with one sale in each cell, and a job for each operator on it. */
const EX = 'http://example.org/';
/** Ten members roll up to each group, and all groups to one top. */
const FAN_OUT = 10;
/** A prime, so that stepping by it visits coordinates in no useful order, and none twice. */
const STRIDE = 1_000_003;

/** As TriG. There are ten cells for each customer. */
export function* manyCells(cells) {
  const sizes = { customer: Math.ceil(cells / 10), day: 360, shop: 50 };
  yield `PREFIX : <${EX}>
    PREFIX ckr: <http://dkm.fbk.eu/ckr/meta#>
    PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Sale rdfs:subClassOf :Event .\n`;
  for (const [name, size] of Object.entries(sizes)) {
    yield `ckr:global { :${name} rdfs:subPropertyOf olap:hasDimensionAttributeValue .
      :${name}-top olap:atLevel :${name}-all }\n`;
    for (let i = 0; i < size; i++) {
      const group = `:${name}-group${Math.floor(i / FAN_OUT)}`;
      yield `ckr:global { :${name}${i} olap:atLevel :${name}-each ; olap:directlyRollsUpTo ${group} .
        ${group} olap:atLevel :${name}-groups ; olap:directlyRollsUpTo :${name}-top }\n`;
    }
  }
  for (let i = 0; i < cells; i++) {
    let rest = i * STRIDE;
    const coordinates = Object.entries(sizes).map(([name, size]) => {
      const member = rest % size;
      rest = Math.floor(rest / size);
      return `:${name} :${name}${member}`;
    });
    yield `ckr:global { :cell${i} a olap:Cell ; ckr:hasAssertedModule :cell${i}-mod ; ${coordinates.join(' ; ')} }
      :cell${i}-mod { :sale${i} a :Sale ; :amount ${i % 100} ; :product :product${i % 7} }\n`;
  }
}

const sum = { property: ':amount', function: 'sum' };
const byProduct = { operator: 'replace-by-grouping', groupingProperty: ':product' };
const byShop = { ':customer': ':customer-all', ':day': ':day-all' };

const STEPS = {
  'slice-dice': { operator: 'slice-dice', coordinates: [{ ':shop': ':shop-group0' }] },
  'merge into many cells': { operator: 'merge', levels: { ':customer': ':customer-groups' } },
  'merge into 50 cells': { operator: 'merge', levels: byShop },
  'merge by intersection': { operator: 'merge', levels: byShop, method: 'intersection' },
  'roll-up': {
    operator: 'roll-up',
    levels: byShop,
    abstraction: { ...byProduct, aggregates: [sum] },
  },
  infer: { operator: 'infer' },
  'replace-by-grouping': byProduct,
  'group-by-properties': {
    operator: 'group-by-properties',
    groupingProperties: [':product'],
    groupingPredicate: ':group',
  },
  aggregate: { operator: 'aggregate', property: ':amount', function: 'count' },
  reify: { operator: 'reify', predicate: ':amount' },
  pivot: { operator: 'pivot', dimension: ':day', property: ':on', class: ':Sale' },
};

export const manyCellsJobs = Object.entries(STEPS).map(([name, step]) => ({
  name,
  job: { steps: [step] },
}));
