/** Which properties name a resource, and which of its names to show. */
import { literalParts, type Term } from '../../rdf/term.js';

/** By local name, the better first. That covers RDFS, SKOS, FOAF, Dublin Core, schema.org and the columns of tables. */
const NAMES = ['preflabel', 'label', 'name', 'title', 'altlabel', 'alternatename'];

/** The lower the better. Negative for a property that is no label. */
export const labelRank = (property: Term): number =>
  NAMES.indexOf(property.slice(property.search(/[/#:][^/#:]*$/) + 1, -1).toLowerCase());

export interface Label {
  property: Term;
  literal: Term;
}

/** By language, then by property. Without a `wanted` language, none and English go first. */
export function bestLabel(labels: Label[], wanted: string | undefined): string | undefined {
  const ranked = labels.map(({ property, literal }) => {
    const { lexical, language } = literalParts(literal);
    const [primary] = language.split('-');
    const fits = [language === wanted, primary === wanted?.split('-')[0], /^(en)?$/.test(primary)];
    return { lexical, rank: NAMES.length * [...fits, true].indexOf(true) + labelRank(property) };
  });
  return ranked.sort((a, b) => a.rank - b.rank || (a.lexical < b.lexical ? -1 : 1)).at(0)?.lexical;
}
