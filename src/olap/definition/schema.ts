/** The definition of a cube as users write it. Names and paths in it are resolved against the data later. */
import { z } from 'zod';
import { COLUMN_TYPES } from '../../formats/tables/table.js';
import { isAbsoluteIri } from '../../rdf/term.js';
import { choice, object, unknownChoice } from '../parameters/schemas.js';

export const DATE_LEVELS = ['hour', 'day', 'week', 'month', 'quarter', 'year'] as const;
export type DateLevel = (typeof DATE_LEVELS)[number];

export const FUNCTIONS = [
  'count',
  'count-distinct',
  'sum',
  'avg',
  'min',
  'max',
  'median',
  'stddev',
] as const;
export type MeasureFunction = (typeof FUNCTIONS)[number];

const name = z.string().min(1, 'A name cannot be empty.');
/** YAML reads a header such as 2020 as a number. */
const text = z.union([z.string(), z.number().transform(String)], { error: 'It must be a text.' });
const path = text;
const fullIri = z.string().refine(isAbsoluteIri, 'It must be a full IRI.');

export const prefixesSchema = z.record(z.string(), fullIri);

const table = object({
  file: z
    .union([z.string(), z.array(z.string()).min(1)], {
      error: 'It must be a path or a list of paths.',
    })
    .optional()
    .describe('A path or a list of paths, relative to the definition.'),
  key: text.optional().describe('The column whose value names a row.'),
  label: text.optional().describe('The column whose value labels a row.'),
  links: z
    .record(z.string(), name)
    .optional()
    .describe('For some columns, the table whose keys they hold.'),
  separator: z.string().min(1).optional().describe('The character between two cells.'),
  decimal: choice('decimal mark', ['.', ',']).optional().describe('The decimal mark.'),
  missing: z.array(text).optional().describe('The words that mean "no value", in every column.'),
  columns: z
    .record(
      z.string(),
      object({
        type: choice('type', COLUMN_TYPES).optional(),
        format: z.string().optional().describe('How its dates are written, such as DD/MM/YYYY.'),
      }),
    )
    .optional()
    .describe('Overrides for some columns, by header.'),
});

/** What a suggestion may be told of tables. Their keys, labels and links are for it to find. */
export const readingsSchema = z.record(
  name,
  object(table.omit({ key: true, label: true, links: true }).shape),
);

export type TableReadings = z.input<typeof readingsSchema>;

const conditionValue = z.union(
  [
    z.string(),
    object({ value: z.string(), datatype: z.string().optional(), language: z.string().optional() }),
  ],
  { error: 'It must be an IRI, or a literal such as {"value": "30", "datatype": "xsd:integer"}.' },
);

const facts = z.union(
  [
    name,
    object({
      class: z.string(),
      where: z.array(object({ property: z.string(), value: conditionValue.optional() })).optional(),
    }),
  ],
  { error: "It must be a table's name, or {class, where}." },
);

const declaredLevel = object({
  path,
  memberOf: z.string().describe('Its members are qb4o:memberOf this.'),
});

const placeLevel = object({
  in: z
    .union([name, object({ class: z.string() })], {
      error: "It must be a table's name, or {class}.",
    })
    .describe("The polygons: a table's name, or their class in RDF."),
  point: path.optional().describe("A path to the fact's point, as a geometry."),
  latitude: path.optional().describe('With "longitude", in place of "point".'),
  longitude: path.optional().describe('With "latitude", in place of "point".'),
  geometry: path.optional().describe('A path from a polygon to its geometry.'),
  path: path.optional().describe('A path from the polygon to the member. By default, itself.'),
}).refine(
  ({ point, latitude, longitude }) =>
    [latitude, longitude].every((given) => (given === undefined) === (point !== undefined)),
  'It needs either "point", or both "latitude" and "longitude".',
);

export type PlaceLevel = z.output<typeof placeLevel>;

export const isPlaceLevel = (level: string | object): level is PlaceLevel =>
  typeof level === 'object' && 'in' in level;

/** Says what is wrong with `given` as what the writer meant, where a union would complain of every choice. */
function checkAs(meant: z.ZodType, given: unknown, context: z.RefinementCtx): void {
  const error = (issue: z.core.$ZodRawIssue) =>
    issue.input === undefined ? 'It is required.' : undefined;
  for (const issue of meant.safeParse(given, { error }).error?.issues ?? [])
    context.addIssue({ ...issue });
}

const levelKinds = z.union([path, declaredLevel, placeLevel], { error: 'It must be a path.' });

const level = z.preprocess<unknown, typeof levelKinds, z.input<typeof levelKinds>>(
  (given, context) => {
    const keys = typeof given === 'object' && given !== null ? Object.keys(given) : [];
    if (keys.some((key) => key !== 'path' && key in placeLevel.shape))
      checkAs(placeLevel, given, context);
    return given;
  },
  levelKinds,
);

const DIMENSION_KINDS = {
  date: object({
    date: path,
    levels: z.array(choice('level', DATE_LEVELS)).min(1, 'It needs at least one level.'),
    timezone: z.string().optional().describe('An IANA name, such as Europe/Vienna.'),
  }),
  number: object({
    number: path,
    bins: z
      .array(z.number())
      .min(1, 'It needs at least one bound.')
      .refine(
        (bins) => bins.every((bound, i) => i === 0 || bins[i - 1] < bound),
        'The bounds must rise.',
      ),
  }),
  from: object({ from: path, parent: path }),
  levels: object({
    levels: z
      .record(
        name.refine(
          (given) => given !== 'all' && !/^\d+$/.test(given),
          'A level cannot be called "all", or by a number alone.',
        ),
        level,
      )
      .refine((levels) => Object.keys(levels).length > 0, 'It needs at least one level.')
      .describe('From the finest to the coarsest.'),
    hierarchies: z
      .array(z.array(name).min(1))
      .optional()
      .describe('Parallel chains of those levels, each from the finest. By default, one of all.'),
  }),
};

const DIMENSION_KEYS = Object.values(DIMENSION_KINDS).flatMap(({ shape }) => Object.keys(shape));

function checkKind(given: unknown, context: z.RefinementCtx): unknown {
  const keys = typeof given === 'object' && given !== null ? Object.keys(given) : [];
  const stray = keys.find((key) => !DIMENSION_KEYS.includes(key));
  const meant = Object.entries(DIMENSION_KINDS).find(([key]) => keys.includes(key))?.[1];
  if (stray !== undefined) {
    const message = unknownChoice('key', stray, [...new Set(DIMENSION_KEYS)]);
    context.addIssue({ code: 'custom', message, path: [stray] });
  } else if (!meant) {
    context.addIssue('A dimension needs one of "levels", "date", "number" and "from".');
  } else checkAs(meant, given, context);
  return given;
}

const dimensionKinds = z.union([
  DIMENSION_KINDS.levels,
  DIMENSION_KINDS.date,
  DIMENSION_KINDS.number,
  DIMENSION_KINDS.from,
]);

const dimension = z.preprocess<unknown, typeof dimensionKinds, z.input<typeof dimensionKinds>>(
  checkKind,
  dimensionKinds,
);

export const measureShape = {
  function: choice('function', FUNCTIONS),
  of: path.optional().describe('A path. It gives one value for each way along it.'),
  expression: z.string().optional().describe('In SPARQL. An error is a missing value.'),
  with: z.record(name, path).optional().describe("A path for each of the expression's variables."),
};

export function checkMeasure(
  measure: z.output<z.ZodObject<typeof measureShape>>,
  context: z.RefinementCtx,
): void {
  const { of, expression } = measure;
  if (of !== undefined && expression !== undefined) {
    context.addIssue('A measure has "of" or "expression", not both.');
  } else if (of === undefined && expression === undefined && measure.function !== 'count') {
    context.addIssue(`The function ${measure.function} needs "of" or "expression".`);
  } else if (measure.with && expression === undefined) {
    context.addIssue('"with" has no effect without "expression".');
  }
}

export const definitionSchema = object({
  $schema: z.string().optional().describe('For editors.'),
  base: fullIri.optional().describe('Where new IRIs go.'),
  prefixes: prefixesSchema.optional().describe('For the IRIs and paths in the definition.'),
  tables: z.record(name, table).optional(),
  facts: facts.describe("A table's name, or the class of the facts in RDF."),
  dimensions: z.record(name, dimension).default({}),
  measures: z.record(name, object(measureShape).superRefine(checkMeasure)).default({}),
});

export type DefinitionInput = z.input<typeof definitionSchema>;

export type Definition = z.output<typeof definitionSchema> & {
  /** The file that it was read from, and the line of each key by its path joined with line breaks. */
  origin?: { name: string; lines: Record<string, number> };
};

export type TableDefinition = NonNullable<Definition['tables']>[string];
export type DimensionDefinition = Definition['dimensions'][string];
export type MeasureDefinition = Definition['measures'][string];
