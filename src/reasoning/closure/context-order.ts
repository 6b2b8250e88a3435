/** What `meet` gives for two contexts that meet nowhere, and for two that meet in several. */
export const [NOWHERE, SEVERAL] = [-1, -2];

/**
 * Each fact holds in a context, and in all that see that one. A rule concludes where its premises
 * meet: in the most general contexts that see them all.
 */
export interface ContextOrder {
  /** Those that see no other. A rule without premises concludes there. */
  readonly roots: number[];
  meet(a: number, b: number): number;
  meetings(a: number, b: number): Iterable<number>;
  /** The contexts that meet this one anywhere, if they can be listed. */
  overlapping(context: number): ArrayLike<number> | undefined;
  /** Whether other contexts see this one, and have its facts again where they conclude them. */
  isRepeated?(context: number): boolean;
  /** Where it is given, a fact is not repeated in a context that inherits it. Nothing can be retracted then. */
  readonly inheritance?: {
    above(context: number): ArrayLike<number>;
    sees(context: number, other: number): boolean;
  };
}

export function forEachMeeting(
  order: ContextOrder,
  a: number,
  b: number,
  visit: (context: number) => void,
): void {
  const met = a === b ? a : order.meet(a, b);
  if (met >= 0) visit(met);
  else if (met === SEVERAL) for (const context of order.meetings(a, b)) visit(context);
}
