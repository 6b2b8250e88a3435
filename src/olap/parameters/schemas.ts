/** What parameter schemas are made of. Parsing turns every IRI and literal into a `Term`. */
import { z } from 'zod';
import { iriValue, isLanguageTag, literal } from '../../rdf/term.js';
import { rdf, xsd } from '../../rdf/vocabulary.js';
import { unknownName, wrongParameter } from '../refusal.js';
import { resolveIri, type Prefixes } from './prefixes.js';

/** Those of the `parse` under way: zod hands no context of ours to a transform. */
let activePrefixes: Prefixes = {};

export const prefixesInForce = (): Prefixes => activePrefixes;

export function parse<Schema extends z.ZodType>(
  schema: Schema,
  json: unknown,
  prefixes: Prefixes = {},
  refusal = (path: PropertyKey[], problem: string) =>
    wrongParameter(z.core.toDotPath(path), problem),
): z.output<Schema> {
  activePrefixes = prefixes;
  const result = schema.safeParse(json, { error: explainMissing });
  if (result.success) return result.data;
  // A mistyped key also shows as a missing one, which says less.
  const issues = result.error.issues.flatMap(causesOf);
  const { path, message, ...issue } =
    issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const place = issue.code === 'unrecognized_keys' ? [...path, issue.keys[0]] : path;
  throw refusal(place, message.replace(/\.?$/, '.'));
}

function explainMissing(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.input === undefined ? 'It is required.' : undefined;
}

/** The issues behind a wrong key of a record, or behind the one fitting branch of a union. */
function causesOf(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  const isOfRightType = ([first]: z.core.$ZodIssue[]) =>
    first.code !== 'invalid_type' || first.path.length > 0;
  const causes =
    issue.code === 'invalid_key'
      ? issue.issues
      : issue.code === 'invalid_union' && issue.errors.find(isOfRightType);
  if (!causes) return [issue];
  return causes.flatMap((cause) => causesOf({ ...cause, path: [...issue.path, ...cause.path] }));
}

/** An object that refuses other keys, naming the nearest of its own. */
export function object<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? unknownName('key', JSON.stringify(issue.keys[0]), Object.keys(shape))
        : undefined,
  });
}

export function unknownChoice(kind: string, given: unknown, names: readonly string[]): string {
  return typeof given === 'string'
    ? unknownName(kind, JSON.stringify(given), names)
    : `It must be one of ${names.join(', ')}.`;
}

export function choice<const Name extends string>(kind: string, names: readonly Name[]) {
  return z.enum(names, { error: ({ input }) => unknownChoice(kind, input, names) });
}

export const iriParameter = z.string().transform((text, context) => {
  const resolved = resolveIri(text, activePrefixes);
  if ('term' in resolved) return resolved.term;
  context.addIssue(resolved.problem);
  return z.NEVER;
});

/** SPARQL text, which may use the job's prefixes. */
export const queryParameter = z.string().transform((text) => ({ text, prefixes: activePrefixes }));

const literalParameter = object({
  value: z
    .string({ error: 'It must be a string, such as "30".' })
    .refine((text) => text.isWellFormed(), 'It holds half of a surrogate pair.')
    .describe('The lexical form.'),
  datatype: iriParameter.optional(),
  language: z.string().refine(isLanguageTag, 'That is no language tag.').optional(),
}).transform(({ value, datatype, language }, context) => {
  const type = datatype ? iriValue(datatype) : language ? rdf.langString : xsd.string;
  if ((type === rdf.langString) === Boolean(language)) return literal(value, type, language);
  context.addIssue('A literal has a language exactly if its datatype is rdf:langString.');
  return z.NEVER;
});

export const termParameter = z.union([iriParameter, literalParameter], {
  error: 'It must be an IRI, or a literal such as {"value": "30", "datatype": "xsd:integer"}.',
});

/** What may be an IRI or, in a defined cube, a name or a key. Only the cube can tell which. */
export interface Name {
  json: string | number | boolean;
  text: string;
  iri: ReturnType<typeof resolveIri>;
}

export interface Entry {
  name: Name;
  value: Name;
}

function nameOf(json: Name['json']): Name {
  const text = String(json);
  return { json, text, iri: resolveIri(text, activePrefixes) };
}

export const nameParameter = z.string().transform(nameOf);

const entriesOf = (record: Record<string, Name['json']>): Entry[] =>
  Object.entries(record).map(([name, value]) => ({ name: nameOf(name), value: nameOf(value) }));

/** A level for each of some dimensions. */
export const byDimension = z.record(z.string(), z.string()).transform(entriesOf);

const key = z.union([z.string(), z.number(), z.boolean()], {
  error: 'It must be the IRI of a member, or one key.',
});

/** A member, or a key of members, for each of some dimensions. */
export const keysByDimension = z.record(z.string(), key).transform(entriesOf);
