/** From a parameter's schema to its control. No operator is known here by name. */
import { useId, useState } from 'preact/hooks';
import type { Json, JsonObject } from '../api/shapes.js';
import { useSession } from '../session.js';
import { Select, type Option } from '../widgets/select.js';
import { suggestionsFor } from './choices.js';
import { Alternatives, ByDimension, Fields, List, TermOrLiteral } from './compound-controls.js';
import { WrittenControl } from './written.js';
import type { ControlProps } from './control-props.js';

export function Control(props: ControlProps) {
  const { name, schema, value, onChange } = props;
  const object = { ...props, Control, value: value as JsonObject | undefined };
  if (name === 'definition') return <WrittenControl {...props} />;
  if (schema.oneOf) return <Alternatives {...object} />;
  if (schema.anyOf) return <TermOrLiteral {...props} Control={Control} />;
  if (schema.properties) return <Fields {...object} />;
  if (schema.type === 'object') return <ByDimension {...object} />;
  if (schema.items?.enum) return <Ticks {...props} value={value as string[] | undefined} />;
  if (schema.items)
    return <List {...props} Control={Control} value={value as Json[] | undefined} />;
  if (schema.type === 'boolean') {
    const checked = Boolean(value ?? schema.default);
    return (
      <input
        type="checkbox"
        aria-label={name}
        checked={checked}
        onChange={() => onChange(!checked)}
      />
    );
  }
  if (schema.enum) {
    const options = schema.enum.map((each): Option => [each, each]);
    if (schema.default === undefined) options.unshift(['', 'Choose…']);
    const chosen = (value ?? schema.default ?? '') as string;
    return <Select quiet label={name} value={chosen} options={options} onChange={onChange} />;
  }
  if (schema.type === 'number' || schema.type === 'integer')
    return <Figure {...props} value={value as number | ''} />;
  return <Text {...props} value={value as string | undefined} />;
}

function Figure({ name, schema, value = '', onChange }: ControlProps<number | ''>) {
  // On the way to 0.05, "0.0" must not be tidied into "0".
  const [typed, setTyped] = useState('');
  const numberIn = (text: string) => text && Number(text);
  return (
    <input
      type="number"
      step="any"
      aria-label={name}
      placeholder={JSON.stringify(schema.default)}
      value={numberIn(typed) === value ? typed : value}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(numberIn(currentTarget.value));
      }}
    />
  );
}

function Text({ name, schema, value = '', onChange }: ControlProps<string>) {
  const list = useId();
  const suggestions = suggestionsFor(name, useSession());
  return (
    <>
      <input
        type="text"
        aria-label={name}
        list={list}
        spellcheck={false}
        autocomplete="off"
        placeholder={schema.default as string | undefined}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      <datalist id={list}>
        {suggestions.map(([value, text]) => (
          <option value={value}>{text}</option>
        ))}
      </datalist>
    </>
  );
}

function Ticks({ schema, value, onChange }: ControlProps<string[]>) {
  const ticked = value ?? (schema.default as string[] | undefined) ?? [];
  const toggled = (name: string) =>
    ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name];
  return (
    <div class="ticks">
      {schema.items!.enum!.map((name) => (
        <label class="inline">
          <input
            type="checkbox"
            checked={ticked.includes(name)}
            onChange={() => onChange(toggled(name))}
          />
          {name}
        </label>
      ))}
    </div>
  );
}
