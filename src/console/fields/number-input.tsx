import { useState } from 'preact/hooks';
import { CheckedInput } from './checked-input.js';

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** A thousand in some languages, and one in others. */
const TWO_MEANINGS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** A text that is no number stays as it is, so that it cannot pass for a blank. */
function read(typed: string): number | string {
  const text = typed.trim().replace('−', '-');
  const number = Number(text.replace(',', '.'));
  return NUMBER.test(text) && !TWO_MEANINGS.test(text) && Number.isFinite(number) ? number : text;
}

function problemWith(value: number | string): string | undefined {
  if (typeof value === 'number' || value === '') return undefined;
  if (!TWO_MEANINGS.test(value)) return 'That is no number. Write one as 12, 0.5 or 1e-6.';
  return `That has two meanings. Write ${value.replace(',', '')} or ${value.replace(',', '.')}.`;
}

interface NumberInputProps {
  label: string;
  placeholder?: string;
  value: number | string;
  onChange: (value: number | string) => void;
}

/** A browser's own number field drops a comma, or gives a blank for what it cannot read. */
export function NumberInput({ label, placeholder, value, onChange }: NumberInputProps) {
  // On the way to 0.05, "0.0" must not be tidied into "0".
  const [typed, setTyped] = useState('');
  return (
    <CheckedInput
      aria-label={label}
      placeholder={placeholder}
      problem={problemWith(typeof value === 'string' ? read(value) : value)}
      value={read(typed) === value ? typed : value}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(read(currentTarget.value));
      }}
    />
  );
}
