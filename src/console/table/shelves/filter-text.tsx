import { useMemo } from 'preact/hooks';
import { fetchTable, membersIn, type Condition, type MemberName } from '../../api/table.js';
import type { Field } from '../../pivot/catalog.js';
import { memberOf, useNaming } from '../../pivot/members.js';
import { useSession } from '../../session.js';
import { amount } from '../../widgets/amounts.js';
import { useLoaded } from '../../widgets/use-loaded.js';

/** The members that a filter's pill spells out. */
const MOST_NAMED = 3;

export function FilterText({ field, condition }: { field: Field; condition: Condition }) {
  const members = membersIn(condition);
  const names = useMemberNames(field.id, members.slice(0, MOST_NAMED));
  const spelled = () => {
    if ('contains' in condition) return `contains “${condition.contains}”`;
    if (!Array.isArray(condition) && !('except' in condition)) {
      const { from, to } = condition;
      return from && to ? `${from} to ${to}` : from ? `from ${from}` : `up to ${to}`;
    }
    const more = members.length - names.length;
    const start = 'except' in condition ? 'all except ' : '';
    return start + names.join('; ') + (more > 0 ? ` and ${amount(more)} more` : '');
  };
  return <>{`${field.title}: ${spelled()}`}</>;
}

/** A key stands in for its member's label until that is known. */
function useMemberNames(field: string, wanted: MemberName[]): string[] {
  const { dataset } = useSession();
  const request = { by: [field], measures: [], labels: true, where: { [field]: wanted } };
  const { value: members } = useLoaded(
    async (signal) => {
      if (wanted.length === 0) return [];
      const { rows } = await fetchTable(dataset.name, request, signal);
      return rows.map(([key, label]) => memberOf(key, label));
    },
    [dataset, JSON.stringify(request)],
  );
  const nameOf = useNaming(useMemo(() => [members ?? []], [members]));
  return wanted.map((name) => {
    if (typeof name !== 'string') return name.label;
    const member = members?.find((own) => own.name === name);
    return member ? nameOf(member) : name;
  });
}
