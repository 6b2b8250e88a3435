/**
 * For `onClickCapture`. A button that adds, moves or removes something shifts another under the
 * pointer, which the second half of a double click must not press. A pager takes every click.
 */
export function singleClicks(event: MouseEvent): void {
  if (event.detail < 2 || !(event.target as Element).closest('button:not(.pager *)')) return;
  event.preventDefault();
  event.stopPropagation();
}
