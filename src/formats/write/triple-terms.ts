/** For the formats that have no triple terms, which must refuse one before their first byte. */
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { gather, sequence } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { PAGE_QUADS } from './descriptions.js';
import type { QuadColumns } from './writer.js';

type Objects = Pick<QuadColumns, 'size' | 'objects'>;

export function tripleTermRefusal(title: string, term: Term): QuadcubeError {
  const shown = term.length > 200 ? `${term.slice(0, 200).toWellFormed()}…` : term;
  const problem = `${title} cannot carry triple terms such as ${shown}`;
  return new QuadcubeError('invalid', `${problem}. Ask for N-Quads, TriG or Turtle.`);
}

function refuseAmong({ size, objects }: Objects, title: string, dictionary: Dictionary): void {
  checkBudget();
  for (let row = 0; row < size; row++) {
    if (dictionary.kind(objects[row]) === Kind.TripleTerm)
      throw tripleTermRefusal(title, dictionary.term(objects[row]));
  }
}

/** A pass of its own over stored quads, made only if the dictionary has a triple term. */
export function refuseTripleTerms(
  quads: Iterable<Objects>,
  title: string,
  dictionary: Dictionary,
): void {
  if (!dictionary.storesKind(Kind.TripleTerm)) return;
  for (const batch of quads) refuseAmong(batch, title, dictionary);
}

/**
 * For triples that can be read only once. They are held back until all have been checked, or until
 * a page of them has if the data has no triple term. An empty batch stands for each that is held.
 */
export function* withoutTripleTerms(
  triples: Iterable<QuadColumns>,
  title: string,
  dictionary: Dictionary,
): Generator<QuadColumns> {
  let held: QuadColumns[] | undefined = [];
  let count = 0;
  for (const batch of triples) {
    if (!held) {
      yield batch;
      continue;
    }
    refuseAmong(batch, title, dictionary);
    held.push(copyOf(batch));
    const fillsPage = count < PAGE_QUADS && (count += batch.size) >= PAGE_QUADS;
    if (fillsPage && !dictionary.storesKind(Kind.TripleTerm)) {
      yield* held;
      held = undefined;
    } else yield { ...batch, size: 0 };
  }
  yield* held ?? [];
}

function copyOf({ size, subjects, predicates, objects }: QuadColumns): QuadColumns {
  const rows = sequence(size);
  return {
    size,
    subjects: gather(subjects, rows),
    predicates: gather(predicates, rows),
    objects: gather(objects, rows),
  };
}
