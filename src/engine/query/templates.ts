import type { ParseOptions } from '../../sparql/algebra/prologue.js';
import {
  fill,
  markedTerms,
  shapeOf,
  widen,
  type Template,
} from '../../sparql/prepared/template.js';
import { templateKey } from './inline-work.js';
import { Recent } from '../../runtime/recent.js';

/** A parser that is spared the texts which differ from recent ones only in their constants. */
export class Templates<Parsed extends object> {
  private readonly recent = new Recent<Template<Parsed>>(200);

  constructor(private readonly parser: (text: string, options: ParseOptions) => Parsed) {}

  /** Also gives the template, if one fitted. */
  parse(
    text: string,
    { base, prefixes }: ParseOptions,
  ): { parsed: Parsed; template?: Template<Parsed> } {
    const parse = (text: string) => this.parser(text, { base, prefixes });
    const shape = shapeOf(text);
    if (!shape) return { parsed: parse(text) };
    const key = templateKey({ base, prefixes }, shape);
    const known = this.recent.get(key);
    const filled = known && fill(known, shape);
    if (filled) return { parsed: filled, template: known };

    const parsed = parse(text);
    // A base, or a prefix and a local name together, may spell what would be taken for a mark.
    if (known && markedTerms(parsed).length > 0) return { parsed };
    const { constants } = shape;
    this.recent.set(
      key,
      known ? widen(known, shape, parse) : { parsed, constants, holes: [], fixed: [] },
    );
    return { parsed };
  }
}
