/** From a parameter's schema to its control. No operator is known here by name. */
import { useId, useMemo } from 'preact/hooks';
import { Written, type Json, type JsonObject, type Schema } from '../api/shapes.js';
import { NumberInput } from '../fields/number-input.js';
import { useSession } from '../session.js';
import { Select, type Option } from '../widgets/select.js';
import { ByDimension } from './by-dimension.js';
import { isNode, suggestionsFor } from './choices.js';
import { Alternatives, Either, Fields, List } from './compound-controls.js';
import { NodeControl } from './node-control.js';
import { WrittenControl } from './written.js';
import type { ControlProps } from './control-props.js';

const isNumber = ({ type }: Schema) => type === 'number' || type === 'integer';

/** Whether the schema's own control can hold the value. */
function fits(value: Json, schema: Schema): boolean {
  if (value === undefined || value === '') return true;
  if (value instanceof Written) return false;
  if (schema.anyOf) return schema.anyOf.some((each) => fits(value, each));
  if (schema.enum) return schema.enum.includes(value as string);
  if (Array.isArray(value))
    return schema.items?.enum
      ? value.every((item) => fits(item, schema.items!))
      : schema.type === 'array';
  if (isNumber(schema)) return typeof value === 'number' || typeof value === 'string';
  return typeof value === (schema.type ?? 'object');
}

export function Control(props: ControlProps) {
  const { name, schema, value, onChange } = props;
  const object = { ...props, Control, value: (value || undefined) as JsonObject | undefined };
  // A link may hold anything, and the form must show all that it would send.
  if (name === 'definition' || !fits(value, schema)) return <WrittenControl {...props} />;
  if (schema.oneOf) return <Alternatives {...object} />;
  if (schema.anyOf) return <Either {...props} Control={Control} />;
  if (schema.properties) return <Fields {...object} />;
  if (schema.type === 'object')
    return /^(levels|coordinates)$/.test(name) ? (
      <ByDimension {...object} />
    ) : (
      <WrittenControl {...props} />
    );
  if (schema.items?.enum) return <Ticks {...props} value={value as string[] | undefined} />;
  if (schema.items)
    return <List {...props} Control={Control} value={(value || undefined) as Json[] | undefined} />;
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
    if (schema.default === undefined) options.unshift(['', '—']);
    const chosen = (value ?? schema.default ?? '') as string;
    return <Select quiet label={name} value={chosen} options={options} onChange={onChange} />;
  }
  if (isNumber(schema)) {
    const placeholder = JSON.stringify(schema.default);
    const number = (value ?? '') as number | string;
    return (
      <NumberInput label={name} placeholder={placeholder} value={number} onChange={onChange} />
    );
  }
  if (isNode(schema)) return <NodeControl {...props} value={value as string | undefined} />;
  return <Text {...props} value={value as string | undefined} />;
}

function Text({ name, schema, value = '', onChange }: ControlProps<string>) {
  const list = useId();
  const session = useSession();
  // A cube has up to thousands of cells to offer, which a typed key must not draw again.
  const options = useMemo(
    () =>
      suggestionsFor(name, schema, session).map(([value, text]) => (
        <option value={value}>{text}</option>
      )),
    [name, schema, session],
  );
  if (/^(construct|shapes)$/.test(name))
    return (
      <textarea
        aria-label={name}
        rows={4}
        spellcheck={false}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    );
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
      <datalist id={list}>{options} </datalist>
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
