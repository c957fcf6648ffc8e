import type { Answer } from '../../runtime/exchange.js';

/** The items of a comma-separated header, however many lines it came in. */
export function itemsOf(header: string | string[] | undefined): string[] {
  if (header === undefined) return [];
  const items = String(header).split(',');
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

/** Adds to a comma-separated header, keeping what a handler has put there. */
export function addItem(answer: Answer, header: string, item: string): void {
  const items = itemsOf(answer.headers[header]);
  if (items.some((present) => present.toLowerCase() === item.toLowerCase())) return;
  answer.headers[header] = [...items, item].join(', ');
}
