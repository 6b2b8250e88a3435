import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { CheckedInput } from '../../fields/checked-input.js';
import { Select, type Option } from '../../widgets/select.js';
import type { Path } from './paths.js';

interface TextInputProps {
  label: string;
  value: string | undefined;
  placeholder?: string;
  /** To choose from. Any other text may be typed. */
  options?: Option[];
  /** Gives what is wrong with a text, which then is not passed on. */
  check?: (text: string) => string | undefined;
  onChange: (text: string) => void;
}

/** Its text counts once it is left or entered, since half a name may be another entry's. */
export function TextInput({
  label,
  value = '',
  placeholder,
  options,
  check,
  onChange,
}: TextInputProps) {
  const list = useId();
  const [text, setText] = useState(value);
  useLayoutEffect(() => setText(value), [value]);
  const problem = text === value ? undefined : check?.(text.trim());
  const commit = () => !problem && text !== value && onChange(text.trim());
  return (
    <>
      <CheckedInput
        aria-label={label}
        placeholder={placeholder}
        list={options && list}
        problem={problem}
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === 'Enter' && commit()}
      />
      {options && (
        <datalist id={list}>
          {options.map(([value, text]) => (
            <option value={value}>{text}</option>
          ))}
        </datalist>
      )}
    </>
  );
}

export function NameInput(props: Omit<TextInputProps, 'check'> & { taken: string[] }) {
  const check = (name: string) => {
    if (name === '') return 'It needs a name.';
    if (/^\d+$/.test(name)) return 'A name needs a letter.';
    if (name !== props.value && props.taken.includes(name)) return 'Another has this name.';
  };
  return <TextInput {...props} check={check} />;
}

export function PathInput({ paths, ...props }: TextInputProps & { paths: Path[] }) {
  return <TextInput {...props} options={paths.map(({ path, type }) => [path, type])} />;
}

interface AdderProps {
  /** Such as "dimension". */
  what: string;
  paths: Path[];
  onAdd: (path: Path) => void;
}

/** Choosing adds nothing yet, since the arrow keys choose each option on their way. */
export function Adder({ what, paths, onAdd }: AdderProps) {
  const [chosen, choose] = useState('');
  const path = paths.find(({ path }) => path === chosen) ?? paths.at(0);
  const blank: Path = { path: '', type: 'string', distinct: 0, values: [] };
  return (
    <div class="toolbar foot adder">
      {path && (
        <Select
          quiet
          label={`Column of a new ${what}`}
          value={path.path}
          options={paths.map(({ path, type }) => [path, `${path} (${type})`])}
          onChange={choose}
        />
      )}
      <button type="button" onClick={() => onAdd(path ?? blank)}>
        Add {what}
      </button>
    </div>
  );
}
