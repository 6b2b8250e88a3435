import type { Step } from '../api/shapes.js';
import { useSession } from '../session.js';
import { amount, counted } from '../widgets/amounts.js';
import { MOST_CHILDREN, type Hierarchy } from './hierarchy.js';

interface DimensionTreeProps {
  hierarchy: Hierarchy;
  open: Set<string>;
  onToggle: (member: string) => void;
  addStep: (step: Step) => void;
}

export function DimensionTree({ hierarchy, open, onToggle, addStep }: DimensionTreeProps) {
  const { names } = useSession();
  const { iri, levels, memberCount } = hierarchy.dimension;
  const at = (value: string) => ({ [names.inJob(iri)]: names.inJob(value) });
  return (
    <div class="panel dimension" role="group" aria-label={`Dimension ${names.short(iri)}`}>
      <div class="toolbar">
        <h2 class="grow" title={iri}>
          {names.short(iri)}
        </h2>
        <span class="muted">{counted(memberCount, 'member')}</span>
      </div>
      <ul>
        {hierarchy.visible(open).map(({ member, depth, children }) => {
          const name = names.short(member.iri);
          const isOpen = open.has(member.iri);
          return (
            <li key={member.iri} style={{ paddingLeft: `${depth * 16}px` }}>
              {children.length > 0 ? (
                <button
                  class="twisty"
                  aria-label={`Members of ${name}`}
                  aria-expanded={isOpen}
                  onClick={() => onToggle(member.iri)}
                />
              ) : (
                <span class="twisty" />
              )}
              <span title={member.iri}>{name}</span>
              <small class="grow">
                {member.levels.map((level) => names.short(level)).join(', ')}
                {isOpen &&
                  children.length > MOST_CHILDREN &&
                  ` (${MOST_CHILDREN} of ${amount(children.length)} shown)`}
              </small>
              <button
                class="link"
                aria-label={`Slice to ${name}`}
                title="Keep only the cells under this member, and those they inherit from"
                onClick={() => addStep({ operator: 'slice-dice', coordinates: [at(member.iri)] })}
              >
                Slice
              </button>
            </li>
          );
        })}
      </ul>
      <div class="chips foot">
        <span class="muted">Merge up to</span>
        {levels
          .filter(({ iri }) => hierarchy.generalLevels.has(iri))
          .map((level) => (
            <button
              aria-label={`Merge up to ${names.short(level.iri)}`}
              title="Join the graphs of all cells below this level"
              onClick={() => addStep({ operator: 'merge', levels: at(level.iri) })}
            >
              {names.short(level.iri)}
            </button>
          ))}
      </div>
    </div>
  );
}
