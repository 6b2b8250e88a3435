/** The controls that hold other controls. */
import { useContext, useMemo, useRef, useState } from 'preact/hooks';
import type { Json, JsonObject, Schema } from '../api/shapes.js';
import { Fault } from '../fields/fault.js';
import { Select, type Option } from '../widgets/select.js';
import { BlameContext } from './blame.js';
import type { CompoundProps } from './control-props.js';

const below = (path: string, key: string | number) => (path ? `${path}.${key}` : `${key}`);

/** The refusal, if it is of the control at `path`. */
export function FaultAt({ path }: { path: string }) {
  const blame = useContext(BlameContext);
  return blame?.path === path ? <Fault message={blame.message} /> : null;
}

/** Of a long form, what is optional and not yet given is folded away. */
export function Fields({ path, schema, value = {}, onChange, Control }: CompoundProps<JsonObject>) {
  const [showsAll, setShowsAll] = useState(false);
  const blamed = `${useContext(BlameContext)?.path}.`;
  // A field that was in sight stays there when its refusal goes, or its text.
  const seen = useRef(new Set<string>()).current;
  const all = Object.entries(schema.properties!).filter(([, field]) => !field.const);
  // An aggregate's are optional only because a measure can stand for them.
  const usual = 'function' in schema.properties! ? ['property', 'function'] : [];
  const isRequired = (name: string) => [...(schema.required ?? []), ...usual].includes(name);
  for (const [name] of all)
    if (name in value || blamed.startsWith(`${below(path, name)}.`)) seen.add(name);
  const isShown = (name: string) => all.length <= 4 || isRequired(name) || seen.has(name);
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
              path={below(path, name)}
              schema={field}
              value={value[name]}
              onChange={(own) => onChange({ ...value, [name]: own })}
            />
            <FaultAt path={below(path, name)} />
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
  path,
  schema,
  value = [undefined],
  onChange,
  Control,
}: CompoundProps<Json[]>) {
  const adder = useRef<HTMLButtonElement | null>(null);
  // An item is described by its list.
  const items = useMemo(() => ({ description: schema.description, ...schema.items }), [schema]);
  return (
    <div class="list">
      {Array.from(value, (item, i) => (
        <div class="item">
          <Control
            name={name}
            path={below(path, i)}
            schema={items}
            value={item}
            onChange={(own) => onChange(value.with(i, own))}
          />
          <button
            type="button"
            class="icon"
            aria-label={`Remove from ${name}`}
            onClick={() => (onChange(value.toSpliced(i, 1)), adder.current!.focus())}
          >
            ×
          </button>
          <FaultAt path={below(path, i)} />
        </div>
      ))}
      <button
        type="button"
        class="link"
        ref={adder}
        aria-label={`Add to ${name}`}
        onClick={() => onChange([...value, undefined])}
      >
        + Add
      </button>
    </div>
  );
}

/** One of several objects, told apart by a key that is constant in each. */
export function Alternatives({
  name,
  path,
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
        <Fields
          key={nameOf(chosen)}
          name={name}
          path={path}
          schema={chosen}
          value={value}
          onChange={onChange}
          Control={Control}
        />
      )}
    </>
  );
}

/** A plain value, or an object in its place, such as an IRI or a literal. */
export function Either({ schema, value, onChange, Control, ...place }: CompoundProps) {
  const isObject = typeof value === 'object';
  const plain = schema.anyOf!.find(({ properties }) => !properties);
  const object = schema.anyOf!.find(({ properties }) => properties);
  const chosen = ((isObject ? object : plain) ?? plain ?? object)!;
  return (
    <>
      {plain && object && (
        <label class="inline">
          <input type="checkbox" checked={isObject} onChange={() => onChange(isObject ? '' : {})} />
          {'datatype' in object.properties! ? 'a literal' : 'in detail'}
        </label>
      )}
      <Control {...place} schema={chosen} value={value} onChange={onChange} />
    </>
  );
}
