/** The controls that hold other controls. */
import { useState } from 'preact/hooks';
import type { Json, JsonObject, Schema } from '../api/shapes.js';
import { useSession } from '../session.js';
import { Select, type Option } from '../widgets/select.js';
import { choicesIn } from './choices.js';
import type { CompoundProps, ControlProps } from './control-props.js';

/** Of a long form, what is optional and not yet given is folded away. */
export function Fields({ schema, value = {}, onChange, Control }: CompoundProps<JsonObject>) {
  const [showsAll, setShowsAll] = useState(false);
  const all = Object.entries(schema.properties!).filter(([, field]) => !field.const);
  // An aggregate's are optional only because a measure can stand for them.
  const usual = 'function' in schema.properties! ? ['property', 'function'] : [];
  const isRequired = (name: string) => [...(schema.required ?? []), ...usual].includes(name);
  const isShown = (name: string) => all.length <= 4 || isRequired(name) || name in value;
  const folded = all.map(([name]) => name).filter((name) => !isShown(name));
  return (
    <div class="fields">
      {all
        .filter(([name]) => showsAll || isShown(name))
        .map(([name, field]) => (
          <div key={name} class="field" role="group" aria-label={name}>
            <p>
              <strong>{name}</strong> <small>{field.description}</small>
            </p>
            <Control
              name={name}
              schema={field}
              value={value[name]}
              onChange={(own) => onChange({ ...value, [name]: own })}
            />
          </div>
        ))}
      {folded.length > 0 && (
        <button
          type="button"
          class="link"
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        >
          {showsAll ? 'Fewer parameters' : `More: ${folded.join(', ')}`}
        </button>
      )}
    </div>
  );
}

export function List({
  name,
  schema,
  value = [undefined],
  onChange,
  Control,
}: CompoundProps<Json[]>) {
  return (
    <div class="list">
      {value.map((item, i) => (
        <div class="item">
          <Control
            name={name}
            schema={schema.items!}
            value={item}
            onChange={(own) => onChange(value.with(i, own))}
          />
          <button
            type="button"
            class="icon"
            aria-label={`Remove from ${name}`}
            onClick={() => onChange(value.toSpliced(i, 1))}
          >
            ×
          </button>
        </div>
      ))}
      <button
        type="button"
        class="link"
        aria-label={`Add to ${name}`}
        onClick={() => onChange([...value, undefined])}
      >
        + Add
      </button>
    </div>
  );
}

export function ByDimension({ name, value = {}, onChange }: ControlProps<JsonObject>) {
  const session = useSession();
  const dimensions = session.cube.value?.dimensions ?? [];
  if (dimensions.length === 0) return <p class="muted">This dataset has no dimensions.</p>;
  return (
    <div class="by-dimension">
      {dimensions.map((dimension) => {
        const key = session.names.inJob(dimension.iri);
        return (
          <Select
            label={session.names.short(dimension.iri)}
            value={(value[key] ?? '') as string}
            options={[['', '—'], ...choicesIn(dimension, name, session)]}
            onChange={(own) => onChange({ ...value, [key]: own })}
          />
        );
      })}
    </div>
  );
}

/** One of several objects, told apart by a key that is constant in each. */
export function Alternatives({
  name,
  schema,
  value = {},
  onChange,
  Control,
}: CompoundProps<JsonObject>) {
  const alternatives = schema.oneOf!;
  const [key] = Object.entries(alternatives[0].properties!).find(([, field]) => field.const)!;
  const nameOf = ({ properties }: Schema) => properties![key].const!;
  const chosen = alternatives.find((each) => nameOf(each) === value[key]);
  return (
    <>
      <Select
        quiet
        label={name}
        value={chosen ? nameOf(chosen) : ''}
        options={[
          ['', 'Choose…'],
          ...alternatives.map((each): Option => [nameOf(each), nameOf(each)]),
        ]}
        onChange={(own) => onChange({ [key]: own })}
      />
      {chosen && (
        <Fields name={name} schema={chosen} value={value} onChange={onChange} Control={Control} />
      )}
    </>
  );
}

export function TermOrLiteral({ name, schema, value, onChange, Control }: CompoundProps) {
  const isLiteral = typeof value === 'object';
  const chosen = schema.anyOf!.find(({ type }) => (type === 'object') === isLiteral)!;
  return (
    <>
      <label class="inline">
        <input type="checkbox" checked={isLiteral} onChange={() => onChange(isLiteral ? '' : {})} />
        a literal
      </label>
      <Control name={name} schema={chosen} value={value} onChange={onChange} />
    </>
  );
}
