import type { JSX } from 'preact';
import type { Step } from '../api/shapes.js';
import { useSession } from '../session.js';
import { amount, counted } from '../widgets/amounts.js';
import { RangePager } from '../widgets/pager.js';
import { PAGE, type Branch, type Hierarchy, type TreeState } from './hierarchy.js';
import { withMerge, withSlice } from './job-edits.js';

export type EditJob = (edit: (steps: Step[]) => Step[]) => void;

interface DimensionTreeProps {
  hierarchy: Hierarchy;
  state: TreeState;
  onChange: (state: TreeState) => void;
  nameOf: (iri: string) => string;
  editJob: EditJob;
}

export function DimensionTree({ hierarchy, state, onChange, nameOf, editJob }: DimensionTreeProps) {
  const { names } = useSession();
  const { iri, name: defined, levels, members, memberCount } = hierarchy.dimension;
  const spellings = [
    names.inJob(iri),
    iri,
    `<${iri}>`,
    ...(defined === undefined ? [] : [defined]),
  ];
  const at = (value: string) => ({ spellings, value: names.inJob(value) });
  const toggle = (member: string) => {
    const open = new Set(state.open);
    if (!open.delete(member)) open.add(member);
    onChange({ ...state, open });
  };

  const row = ({ member, depth, children }: Branch) => (
    <li key={member.iri} style={{ paddingLeft: `${depth * 16}px` }}>
      {children.length > 0 ? (
        <button
          class="twisty"
          aria-label={`Members of ${nameOf(member.iri)}`}
          aria-expanded={state.open.has(member.iri)}
          onClick={() => toggle(member.iri)}
        />
      ) : (
        <span class="twisty" />
      )}
      <span title={member.iri}>{nameOf(member.iri)}</span>
      <small class="grow">{member.levels.map((level) => names.short(level)).join(', ')}</small>
      <button
        class="link"
        aria-label={`Slice to ${nameOf(member.iri)}`}
        title="Keep only the cells under this member, and those they inherit from"
        onClick={() => editJob((steps) => withSlice(steps, at(member.iri)))}
      >
        Slice
      </button>
    </li>
  );
  const rowsUnder = (parent?: Branch): JSX.Element[] => {
    const { branches, start, total } = hierarchy.pageUnder(parent, state);
    const turn = (to: number) =>
      onChange({ ...state, starts: new Map(state.starts).set(parent, to) });
    const pager = (
      <li
        key={`pages of ${parent?.member.iri}`}
        style={{ paddingLeft: `${(branches[0]?.depth ?? 0) * 16}px` }}
      >
        <RangePager of="members" {...{ start, total }} size={PAGE} onChange={turn} />
      </li>
    );
    return [
      ...(total > PAGE ? [pager] : []),
      ...branches.flatMap((own) => [row(own), ...rowsUnder(own)]),
    ];
  };

  return (
    <div class="panel dimension" role="group" aria-label={`Dimension ${names.short(iri)}`}>
      <div class="toolbar">
        <h2 class="grow" title={iri}>
          {names.short(iri)}
        </h2>
        {memberCount > PAGE && (
          <input
            type="text"
            aria-label={`Find in ${names.short(iri)}`}
            placeholder="Find"
            onInput={(event) => onChange(hierarchy.searched(event.currentTarget.value, nameOf))}
          />
        )}
        <span class="muted">
          {members.length < memberCount && `The first ${amount(members.length)} of `}
          {counted(memberCount, 'member')}
        </span>
      </div>
      {state.found?.size === 0 ? <p class="hint">No member fits.</p> : <ul>{rowsUnder()}</ul>}
      <div class="chips foot">
        <span class="muted">Merge up to</span>
        {levels
          .filter(({ iri }) => hierarchy.generalLevels.has(iri))
          .map((level) => (
            <button
              aria-label={`Merge up to ${names.short(level.iri)}`}
              title="Join the graphs of all cells below this level"
              onClick={() => editJob((steps) => withMerge(steps, at(level.iri)))}
            >
              {names.short(level.iri)}
            </button>
          ))}
      </div>
    </div>
  );
}
