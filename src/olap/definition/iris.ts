/** The IRIs of a defined cube. Users store them, so the recipe is fixed. */
import { DEFAULT_BASE } from '../../formats/tables/description.js';
import { iri, type Term } from '../../rdf/term.js';
import type { Definition } from './schema.js';

/** One segment of an IRI's path. It has no `(`, `~` or `/`, and different texts give different ones. */
export function segment(text: string): string {
  const escape = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*~]|^\./g, escape);
}

export function cubeIri(
  { base = DEFAULT_BASE }: Pick<Definition, 'base'>,
  ...names: string[]
): Term {
  return iri(`${base}cube/${names.map(segment).join('/')}`);
}

/** What a roll-up gives a measure's value under. */
export const measureProperty = (definition: Definition, name: string): Term =>
  cubeIri(definition, 'measure', name);

/** What it keeps beside that, so that summaries can be combined. */
export const partProperty = (definition: Definition, name: string, part: string): Term =>
  cubeIri(definition, 'measure', name, part);
