/** What the cells of the air-traffic cube hold, by depth in their tree. */
import { iri, literal, type Term } from '../../rdf/term.js';
import { rdfs, xsd } from '../../rdf/vocabulary.js';
import { TYPE } from '../cube/vocabulary.js';
import { int, obj, type GraphText } from './graph-text.js';
import type { Random } from './random.js';
import type { Shape } from './shape.js';

const STATUSES = ['closed', 'limited', 'normal'].map(obj);
const USAGE_TYPES = ['forbid', 'permit'].map(obj);
const OPERATIONS = ['landing', 'takeOff', 'touchAndGo', 'taxiing', 'crossing'].map(obj);
const INTERPRETATIONS = ['above', 'below'].map(obj);
const WARNINGS = ['inspection', 'maintenance', 'mowing', 'wildlife'].map(obj);
const CONTAMINANTS = ['snow', 'ice', 'slush', 'water', 'sand'].flatMap((group) =>
  ['thin', 'patchy', 'thick'].map((form) => ({ type: obj(`${form}_${group}`), group: obj(group) })),
);

const FILLER = { links: 10, classes: 12, predicates: 240 };
const GREATEST_NUMBER = 2_000_000_000;

const AXIOMS: Record<string, Record<string, string>> = {
  [rdfs.subClassOf]: {
    Runway: 'ManoeuvringArea',
    Taxiway: 'ManoeuvringArea',
    VOR: 'Navaid',
    SurfaceContamination: 'Hazard',
    SurfaceContaminationLayer: 'Deposit',
  },
  [rdfs.subPropertyOf]: { contaminant: 'condition', warning: 'remark' },
  [rdfs.domain]: {
    frequency: 'VOR',
    warning: 'ManoeuvringAreaAvailability',
    operationalStatus: 'ManoeuvringAreaAvailability',
    usage: 'ManoeuvringAreaAvailability',
    usageType: 'ManoeuvringAreaUsage',
    operation: 'ManoeuvringAreaUsage',
    aircraft: 'ManoeuvringAreaUsage',
    wingspan: 'AircraftCharacteristic',
    weight: 'AircraftCharacteristic',
    depth: 'SurfaceContamination',
    layer: 'SurfaceContamination',
    contaminationType: 'SurfaceContaminationLayer',
  },
  [rdfs.range]: {
    isSituatedAt: 'Airport',
    availability: 'ManoeuvringAreaAvailability',
    usage: 'ManoeuvringAreaUsage',
    aircraft: 'AircraftCharacteristic',
    contaminant: 'SurfaceContamination',
    layer: 'SurfaceContaminationLayer',
  },
};

type Granularity = 'monthly' | 'daily';

export class AirTraffic {
  /** Those of the region whose cells are being written. */
  private areas: Term[] = [];
  private beacons: Term[] = [];
  private readonly fillerNames = new Map<string, Term[]>();

  constructor(
    private readonly shape: Shape,
    private readonly random: Random,
    private readonly isFaithful: boolean,
  ) {}

  /** Cells must come depth first. */
  fill(text: GraphText, depth: number): void {
    if (depth === 0) this.axioms(text);
    if (depth === 1) this.airports(text);
    if (depth === 2) this.frequencies(text);
    if (depth === 3) this.warnings(text);
    if (depth === 4) this.contaminations(text);
    if (depth === 5) this.closures(text);
    if (depth === 3 || depth === 5) this.filler(text, depth === 3 ? 'monthly' : 'daily');
  }

  private axioms(text: GraphText): void {
    for (const [predicate, pairs] of Object.entries(AXIOMS)) {
      for (const [s, o] of Object.entries(pairs)) text.add(obj(s), iri(predicate), obj(o));
    }
    for (const granularity of ['monthly', 'daily']) {
      for (const type of this.numbered(`${granularity}Report`, FILLER.classes)) {
        text.add(type, iri(rdfs.subClassOf), obj('Report'));
      }
    }
    for (const { type, group } of CONTAMINANTS) text.add(type, obj('contaminantGrouping'), group);
  }

  private airports(text: GraphText): void {
    [this.areas, this.beacons] = [[], []];
    for (let n = this.shape.take('airports'); n > 0; n--) {
      const airport = this.individual(text, obj('Airport'));
      for (let i = 0; i < 8; i++) {
        const area = this.individual(text, obj(i < 2 ? 'Runway' : 'Taxiway'));
        text.add(area, obj('isSituatedAt'), airport);
        this.areas.push(area);
      }
      this.beacons.push(this.individual(text, obj('VOR')));
    }
  }

  private frequencies(text: GraphText): void {
    for (const beacon of this.beacons) {
      text.add(beacon, obj('frequency'), this.number(108_000 + 50 * this.random.below(200)));
    }
  }

  private warnings(text: GraphText): void {
    for (let n = this.shape.take('warnings'); n > 0; n--) {
      const availability = this.linked(
        text,
        this.area(n),
        'availability',
        'ManoeuvringAreaAvailability',
      );
      text.add(availability, obj('warning'), this.random.pick(WARNINGS));
      text.add(availability, obj('warningAdjacent'), literal('true', xsd.boolean));
    }
  }

  private contaminations(text: GraphText): void {
    for (let n = this.shape.take('contaminations'); n > 0; n--) {
      const contamination = this.linked(text, this.area(n), 'contaminant', 'SurfaceContamination');
      text.add(contamination, obj('depth'), this.number(1 + this.random.below(50)));
      for (let i = 0; i < 3; i++) {
        const layer = this.linked(text, contamination, 'layer', 'SurfaceContaminationLayer');
        text.add(layer, obj('contaminationType'), this.random.pick(CONTAMINANTS).type);
      }
    }
  }

  /** An area has two closures of one status: one by wingspan and one by weight. */
  private closures(text: GraphText): void {
    const { random } = this;
    const first = random.below(2);
    let status = random.pick(STATUSES);
    for (let n = first, end = first + this.shape.take('closures'); n < end; n++) {
      const measure = n % 2 === 0 ? 'wingspan' : 'weight';
      if ((n - first) % 2 === 0) status = random.pick(STATUSES);
      const area = this.area((n - first) >> 1);
      const availability = this.linked(text, area, 'availability', 'ManoeuvringAreaAvailability');
      text.add(availability, obj('operationalStatus'), status);
      const usage = this.linked(text, availability, 'usage', 'ManoeuvringAreaUsage');
      text.add(usage, obj('usageType'), random.pick(USAGE_TYPES));
      text.add(usage, obj('operation'), random.pick(OPERATIONS));
      const aircraft = this.linked(text, usage, 'aircraft', 'AircraftCharacteristic');
      text.add(aircraft, obj(measure), this.number(20 + (n >> 1)));
      text.add(aircraft, obj(`${measure}Interpretation`), random.pick(INTERPRETATIONS));
    }
  }

  /** Reports that link to items: quads that no benchmark job is about. */
  private filler(text: GraphText, granularity: Granularity): void {
    const reports = this.numbered(`${granularity}Report`, FILLER.classes);
    const items = this.numbered(`${granularity}Item`, FILLER.classes);
    const predicates = this.numbered(`${granularity}Link`, FILLER.predicates);
    let report = '';
    for (let n = 0, end = this.shape.take(`${granularity}Filler`); n < end; n++) {
      if (n % FILLER.links === 0) report = this.individual(text, this.random.pick(reports));
      const item = this.individual(text, this.random.pick(items));
      text.add(report, predicates[n % predicates.length], item);
    }
  }

  private number(plausible: number): Term {
    return int(this.isFaithful ? 1 + this.random.below(GREATEST_NUMBER) : plausible);
  }

  private numbered(name: string, count: number): Term[] {
    const nameOf = (i: number) => (this.isFaithful ? this.random.iri() : obj(`${name}${i + 1}`));
    if (!this.fillerNames.has(name))
      this.fillerNames.set(
        name,
        Array.from({ length: count }, (_, i) => nameOf(i)),
      );
    return this.fillerNames.get(name)!;
  }

  private area(n: number): Term {
    return this.areas[n % this.areas.length];
  }

  private individual(text: GraphText, type: Term): Term {
    const individual = this.random.iri();
    text.add(individual, TYPE, type);
    return individual;
  }

  private linked(text: GraphText, subject: Term, property: string, type: string): Term {
    const individual = this.individual(text, obj(type));
    text.add(subject, obj(property), individual);
    return individual;
  }
}
