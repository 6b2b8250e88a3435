import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { membersIn, type Condition, type MemberName } from '../../api/table.js';
import type { Catalog, Field } from '../../pivot/catalog.js';
import { isSame, withFilter } from '../../pivot/edits.js';
import type { Layout } from '../../pivot/layout.js';
import type { Edit } from '../../pivot/use-pivot.js';
import { RangePager } from '../../widgets/pager.js';
import { Failure } from '../../widgets/states.js';
import { moveInList } from './picker.js';
import { PAGE, useMembers } from './use-members.js';

interface FilterEditorProps {
  field: Field;
  layout: Layout;
  catalog: Catalog;
  edit: Edit;
  close: () => void;
}

/** A tick applies at once. With none, there is no filter. */
export function FilterEditor({ field, layout, catalog, edit, close }: FilterEditorProps) {
  const [{ typed, start }, setSearch] = useState({ typed: '', start: 0 });
  const { members, nameOf, total, isOpenEnded, error } = useMembers(
    field.id,
    catalog,
    typed,
    start,
  );
  const box = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => box.current!.focus(), []);

  const condition = Object.hasOwn(layout.where, field.id) ? layout.where[field.id] : [];
  const ticked = membersIn(condition);
  const range = 'from' in condition || 'to' in condition ? condition : {};
  // With nothing ticked there is no condition, which could hold this choice.
  const [wantsExcept, setWantsExcept] = useState('except' in condition);
  const isExcept = ticked.length > 0 ? 'except' in condition : wantsExcept;
  const set = (own?: Condition) => edit((before) => withFilter(before, field.id, own));
  const setTicked = (names: MemberName[], except: boolean) => {
    setWantsExcept(except);
    if (names.length > 0) set(except ? { except: names } : names);
    else if (ticked.length > 0) set(undefined);
  };
  const toggle = (name: MemberName) => {
    const others = ticked.filter((other) => !isSame(other, name));
    setTicked(others.length < ticked.length ? others : [...ticked, name], isExcept);
  };
  const setRange = (form: HTMLFormElement) => {
    const [from, to] = [...form.querySelectorAll('input')].map(
      ({ value }) => value.trim() || undefined,
    );
    close();
    if (from ?? to ?? range.from ?? range.to) set((from ?? to) ? { from, to } : undefined);
  };

  return (
    <div class="picker" onKeyDown={moveInList}>
      <input
        ref={box}
        type="search"
        aria-label={`Find in ${field.title}`}
        placeholder={`Find in ${field.title}`}
        onInput={(event) => setSearch({ typed: event.currentTarget.value.trim(), start: 0 })}
      />
      <Failure error={error} />
      <ul aria-busy={!members && !error}>
        {members?.map((member) => (
          <li key={JSON.stringify(member.name)}>
            <label>
              <input
                type="checkbox"
                checked={ticked.some((name) => isSame(name, member.name))}
                onChange={() => toggle(member.name)}
              />
              <span class="grow">{nameOf(member)}</span>
              {!member.iri && member.key !== member.label && <small>{member.key}</small>}
            </label>
          </li>
        ))}
      </ul>
      {members?.length === 0 && <p class="hint">No member fits.</p>}
      <RangePager
        of="members"
        {...{ start, total, isOpenEnded }}
        size={PAGE}
        onChange={(start) => setSearch({ typed, start })}
      />
      <label class="inline">
        <input type="checkbox" checked={isExcept} onChange={() => setTicked(ticked, !isExcept)} />
        All except those ticked
      </label>
      {catalog.isDefined && typed && members?.length !== 0 && (
        <button type="button" class="link" onClick={() => (close(), set({ contains: typed }))}>
          All that contain “{typed}”
        </button>
      )}
      <form onSubmit={(event) => (event.preventDefault(), setRange(event.currentTarget))}>
        <input type="text" aria-label="From" placeholder="From" defaultValue={range.from} />
        <input type="text" aria-label="To" placeholder="To" defaultValue={range.to} />
        <button class="primary">Done</button>
      </form>
    </div>
  );
}
