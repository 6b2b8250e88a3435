export type Option = [value: string, text: string];

interface SelectProps {
  label: string;
  /** Leaves the label to screen readers, where the place says enough. */
  quiet?: boolean;
  value: string;
  options: Option[];
  /** A last line of the list, which cannot be chosen. */
  note?: string;
  onChange: (value: string) => void;
}

export function Select({ label, quiet, value, options, note, onChange }: SelectProps) {
  const select = (
    <select
      aria-label={label}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
    >
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
      {note && <option disabled>{note}</option>}
    </select>
  );
  return quiet ? (
    select
  ) : (
    <label class="inline">
      {label} {select}
    </label>
  );
}
