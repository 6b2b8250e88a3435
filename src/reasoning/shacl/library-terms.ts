/**
 * Terms as rdf-validate-shacl is given them. Its sets of values tell strings with a direction apart
 * by their text alone, so there a direction is a private subtag of the language.
 */
import type * as RDF from '@rdfjs/types';
import type { GenericValidator, Validator } from 'rdf-validate-shacl/src/validation-engine.js';
import { fromRdfjs, toRdfjs } from '../../rdf/rdfjs.js';
import { hasDirection, isDirection, isLiteral, mapAtoms, type Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { sh } from './shapes.js';

const SUBTAG = '-x-quadcube-';

const hide = (term: Term) =>
  isLiteral(term) && hasDirection(term) ? term.slice(0, -5) + SUBTAG + term.slice(-3) : term;
const hidesDirection = (text: string) => text.endsWith(SUBTAG, text.length - 3);
const reveal = (term: Term) =>
  isLiteral(term) && isDirection(term.slice(-3)) && hidesDirection(term)
    ? `${term.slice(0, -3 - SUBTAG.length)}--${term.slice(-3)}`
    : term;

export const toLibrary = (term: Term): ReturnType<typeof toRdfjs> => toRdfjs(mapAtoms(term, hide));
export const fromLibrary = (term: RDF.Term): Term => mapAtoms(fromRdfjs(term), reveal);

/** The library's check of sh:datatype, which would take such a string for an rdf:langString. */
export function knowingDirections(validator: Validator): Validator {
  return {
    ...validator,
    validate(context, focus, value, constraint) {
      if (value.termType !== 'Literal' || !hidesDirection(value.language))
        return (validator as GenericValidator).validate(context, focus, value, constraint);
      return constraint.getParameterValue(toRdfjs(sh('datatype'))).value === rdf.dirLangString;
    },
  };
}
