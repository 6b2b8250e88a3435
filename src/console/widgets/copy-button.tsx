import { useState } from 'preact/hooks';

interface CopyButtonProps {
  label: string;
  /** Undefined if it could not be had, which the caller reports. */
  text: () => string | Promise<string | undefined>;
}

export function CopyButton({ label, text }: CopyButtonProps) {
  const [copied, setCopied] = useState(false);
  const copy = async () => {
    const value = await text();
    if (value === undefined) return;
    try {
      await navigator.clipboard.writeText(value);
      setCopied(true);
      setTimeout(() => setCopied(false), 1500);
    } catch {
      // A page that came by plain HTTP from another machine has no clipboard.
      prompt('Copy this:', value);
    }
  };
  return (
    <button type="button" aria-live="polite" onClick={() => void copy()}>
      {copied ? 'Copied' : label}
    </button>
  );
}
