/** A table as users ask for it. Its names are resolved against the cube later. */
import { z } from 'zod';
import { QuadcubeError } from '../../../runtime/errors.js';
import { checkMeasure, measureShape, prefixesSchema } from '../../definition/schema.js';
import { choice, object, parse } from '../../parameters/schemas.js';

const key = z.union([z.string(), z.number(), z.boolean()]);

/** Members that share a key differ in their labels. */
const member = z.union([key, object({ key, label: z.string() })]);

const grouping = z.union([z.string(), object({ dimension: z.string(), level: z.string() })], {
  error: 'It must be DIMENSION.LEVEL, a path, or {"dimension", "level"}.',
});

const ownMeasure = object({
  name: z.string().min(1).optional().describe('By default, the function and what it is of.'),
  ...measureShape,
  pattern: z
    .string()
    .optional()
    .describe("A SPARQL graph pattern, matched in each cell's knowledge."),
  per: choice('unit', ['solution', 'cell'])
    .optional()
    .describe("Whether a pattern's solution counts once in a row, or once for each cell."),
}).superRefine((measure, context) => {
  checkMeasure(measure, context);
  if (measure.per && measure.pattern === undefined) {
    context.addIssue('"per" has no effect without "pattern".');
  } else if (measure.with && measure.pattern !== undefined) {
    context.addIssue('With "pattern", the variables are the pattern\'s, and "with" has no effect.');
  }
});

const condition = z.union(
  [
    key,
    z.array(member),
    object({ except: z.array(member) }),
    object({ contains: z.string() }),
    object({ from: key.optional(), to: key.optional() }).refine(
      ({ from, to }) => from !== undefined || to !== undefined,
      'A range needs "from" or "to".',
    ),
  ],
  { error: 'It must be a key, a list of keys, {"except"}, {"from", "to"} or {"contains"}.' },
);

export const tableSchema = object({
  prefixes: prefixesSchema.optional().describe('Besides those of the dataset and its definition.'),
  by: z.array(grouping).default([]).describe('Levels as DIMENSION.LEVEL, or paths.'),
  measures: z
    .array(
      z.union([z.string(), ownMeasure], { error: "It must be a measure, or a measure's name." }),
    )
    .optional()
    .describe('By default, all that the cube defines.'),
  where: z
    .record(z.string(), condition)
    .default({})
    .describe(
      'For some levels or paths: a key, a list of keys, all except some, an inclusive range, or a text to look for.',
    ),
  totals: z
    .union([z.boolean(), z.enum(['rollup', 'cube'])], {
      error: 'It must be true, false or "cube".',
    })
    .default(false)
    .describe("Adds the rows of SQL's ROLLUP, or of its CUBE."),
  across: z
    .int()
    .min(0)
    .optional()
    .describe(
      'So many last entries of "by" run across a cross table, and are rolled up on their own.',
    ),
  labels: z.boolean().default(false).describe("Adds each member's label beside its key."),
  facts: z.boolean().default(false).describe('Lists the facts instead of measuring them.'),
  cells: z.boolean().default(false).describe('Lists the cells that hold the facts instead.'),
  order: z.array(z.string()).default([]).describe('Columns; a leading "-" sorts downwards.'),
  limit: z.int().min(0).optional().describe('The most rows to give.'),
  offset: z.int().min(0).optional().describe('The rows to pass over first.'),
});

export type TableInput = z.input<typeof tableSchema>;
export type TableRequest = z.output<typeof tableSchema>;
export type OwnMeasure = z.output<typeof ownMeasure>;
export type Condition = z.output<typeof condition>;

export function parseTable(json: unknown): TableRequest {
  if (typeof json === 'object' && json !== null && !Array.isArray(json))
    return parse(tableSchema, json);
  throw new QuadcubeError('invalid', 'A table must be a JSON object.');
}
