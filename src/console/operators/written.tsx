import { parse } from 'yaml';
import { Written } from '../api/shapes.js';
import { Failure } from '../widgets/states.js';
import type { ControlProps } from './control-props.js';

/** For a value that is better written than filled in, such as the definition of a cube. */
export function WrittenControl({ name, value, onChange }: ControlProps) {
  const text = value instanceof Written ? value.text : (JSON.stringify(value, null, 2) ?? '');
  return (
    <>
      <textarea
        aria-label={name}
        rows={Math.min(20, text.split('\n').length + 2)}
        placeholder="YAML or JSON"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onChange(new Written(currentTarget.value))}
      />
      <Failure error={read(text).error} />
    </>
  );
}

/** A text that cannot be read is sent as it is, and so refused. */
export function read(text: string): { value: unknown; error?: unknown } {
  try {
    return { value: parse(text, { logLevel: 'error' }) ?? undefined };
  } catch (error) {
    return { value: text, error };
  }
}
