import { useMemo } from 'preact/hooks';
import type { JsonObject } from '../api/shapes.js';
import { useSession } from '../session.js';
import { Select, type Option } from '../widgets/select.js';
import { choicesIn } from './choices.js';
import type { ControlProps } from './control-props.js';

/** A level or a member for each of some dimensions. */
export function ByDimension({ name, value = {}, onChange }: ControlProps<JsonObject>) {
  const session = useSession();
  const { names, cube } = session;
  const dimensions = cube.value?.dimensions ?? [];
  const choices = useMemo(
    () => dimensions.map((each) => choicesIn(each, name, session)),
    [name, session],
  );
  const rows = dimensions.map(({ iri, name: own }, i) => {
    // A link may spell a dimension by its name.
    const key = [own, iri].find((key) => key && key in value) ?? names.inJob(iri);
    return { key, label: names.short(iri), options: choices[i] };
  });
  const strays = Object.keys(value).filter((key) => !rows.some((row) => row.key === key));
  rows.push(...strays.map((key) => ({ key, label: key, options: [] })));
  if (rows.length === 0)
    return (
      <p class="muted">{cube.value ? 'This dataset has no dimensions.' : 'Reading the cube…'}</p>
    );
  return (
    <div class="by-dimension">
      {rows.map(({ key, label, options }) => {
        const given = value[key] ?? '';
        const chosen = typeof given === 'string' ? given : JSON.stringify(given);
        const isListed = chosen === '' || options.some(([own]) => own === chosen);
        const unlisted: Option[] = isListed ? [] : [[chosen, chosen]];
        return (
          <Select
            label={label}
            value={chosen}
            options={[['', '—'], ...unlisted, ...options]}
            onChange={(own) => onChange({ ...value, [key]: own })}
          />
        );
      })}
    </div>
  );
}
