// Plain text functions, which need no editor.
import type { GraphNode, Place } from './protocol';

/** Converts a column, which counts code points from 1, to the editor's UTF-16 offset. */
export function offsetOfColumn(line: string, column: number): number {
  return Array.from(line).slice(0, Math.max(column - 1, 0)).join('').length;
}

export function columnOfOffset(line: string, offset: number): number {
  return Array.from(line.slice(0, offset)).length + 1;
}

/** Returns the first and last of the non-blank lines around `line`. On a blank line, it takes those above. */
export function paragraphAround(lines: readonly string[], line: number): [number, number] | undefined {
  const hasText = (index: number): boolean => Boolean(lines[index]?.trim());
  let first = line;
  while (first >= 0 && !hasText(first)) first--;
  if (first < 0) return undefined;
  let last = first;
  while (hasText(first - 1)) first--;
  while (hasText(last + 1)) last++;
  return [first, last];
}

export function clip(text: string, width: number): string {
  const characters = Array.from(text);
  return characters.length <= width ? text : characters.slice(0, width - 1).join('') + '…';
}

export function lastLine(text: string): string {
  return text.trimEnd().split(/\r?\n/).at(-1) ?? '';
}

/** Keeps a notification from making a link, which could run a command, out of a program's text. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

export function shortPlace(place: Place | undefined): string {
  return place?.line ? `${place.file.replace(/.*[\\/]|^untitled:/, '')}:${place.line}` : '';
}

export function threadTitle({ name, count }: GraphNode): string {
  return count > 1 ? `${name} and ${count - 1} more` : name;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
