/** The members in a table's answer, and what they are called. */
import { useMemo } from 'preact/hooks';
import type { MemberName } from '../api/table.js';
import { useShortLabels } from '../cube/short-labels.js';
import { iriOf, isIri, isLiteral, literalOf, type Term } from '../terms/term.js';

export interface Member {
  key: string;
  label: string;
  /** As `where` selects it, and no other. */
  name: MemberName;
  /** Where its key is one. */
  iri?: string;
}

/** The members whose labels are asked for in the reader's language. The others have the server's. */
const MOST_LABELLED = 5000;

export function memberOf(keyTerm: Term, labelTerm: Term): Member {
  const iri = isIri(keyTerm) ? iriOf(keyTerm) : undefined;
  const key = iri ?? (isLiteral(keyTerm) ? literalOf(keyTerm).text : keyTerm);
  const label = literalOf(labelTerm).text;
  // The label of a member that shares its key ends with its parents, after a comma.
  const mayShareKey = label !== key && label.includes(', ');
  return {
    key,
    label,
    name: mayShareKey ? { key, label } : key,
    iri: mayShareKey ? undefined : iri,
  };
}

export type Naming = (member: Member) => string;

/** Each list is of one field. Where two in it would look alike, both show their keys too. */
export function useNaming(lists: Member[][]): Naming {
  const iris = useMemo(
    () =>
      lists.flatMap((members) => members.flatMap(({ iri }) => iri ?? []).slice(0, MOST_LABELLED)),
    [lists],
  );
  const labels = useShortLabels(iris);
  return useMemo(() => {
    const plain = ({ iri, label }: Member) => labels.get(iri ?? '') ?? (label || '(empty)');
    const alike = new Set<Member>();
    for (const members of lists) {
      const first = new Map<string, Member>();
      for (const member of members) {
        const other = first.get(plain(member));
        if (other) alike.add(other).add(member);
        else first.set(plain(member), member);
      }
    }
    return (member) => (alike.has(member) ? `${plain(member)} (${member.key})` : plain(member));
  }, [lists, labels]);
}
