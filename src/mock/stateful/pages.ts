/** Filters and pages a list, by the names that APIs usually give their parameters. */
import type { Model, Operation, Schema } from '../../contract/model.js';
import { getOwn, mapValues } from '../../contract/record.js';
import { valuesOf } from '../../schema/sample/bounds.js';
import { isFields } from '../../schema/sample/sites.js';
import { partsOf } from '../../schema/structure.js';
import { fieldsOf } from '../collections.js';
import { findName, plainName } from '../names.js';
import type { Item } from './items.js';

export interface Page {
  items: Item[];
  /** How many items pass the filters. */
  total: number;
  offset: number;
  limit: number | undefined;
  /** The page's number, where the operation counts pages. */
  number: number | undefined;
}

const LIMIT = ['limit', 'perpage', 'pagesize', 'pagelimit', 'maxresults', 'size', 'take', 'top', 'count', 'first'];
const OFFSET = ['offset', 'skip', 'pageoffset', 'start'];
const NUMBER = ['page', 'pagenumber', 'pageno', 'pageindex'];
const CURSOR = ['cursor', 'pagetoken', 'nexttoken', 'marker'];
const AFTER = ['after', 'startingafter', 'afterid'];
const USUAL_PAGE_SIZE = 20;

function matches(held: unknown, wanted: unknown): boolean {
  const texts = [held].flat().map(String);
  return [wanted].flat().some((value) => texts.includes(String(value)));
}

export function pageOf(
  model: Model,
  operation: Operation,
  itemSchema: Schema,
  all: Map<string, Item>,
  query: Record<string, unknown>,
): Page {
  const declared = operation.parameters.filter((parameter) => parameter.in === 'query');
  const names = declared.map(({ name }) => name);
  const paging = [LIMIT, OFFSET, NUMBER, CURSOR, AFTER].map((wanted) => findName(names, wanted));
  const [size, skip, page, cursor, after] = paging.map((name) => (name === undefined ? name : getOwn(query, name)));
  const count = (value: unknown): number | undefined => (/^\d+$/.test(String(value)) ? Number(value) : undefined);

  const fields = [...fieldsOf(model, itemSchema).keys()];
  const filters = Object.entries(query).flatMap(([name, wanted]) => {
    const field = findName(fields, [plainName(name), `${plainName(name)}s`, plainName(name).replace(/s$/, '')]);
    return field === undefined || paging.includes(name) || isFields(wanted) ? [] : [{ field, wanted }];
  });
  const passed = [...all].filter(([, item]) =>
    filters.every(({ field, wanted }) => matches(getOwn(item, field), wanted)),
  );

  const counter = partsOf(model.schemas, declared.find(({ name }) => name === paging[2])?.schema ?? true);
  const first = (valuesOf(counter, 'default')[0] ?? valuesOf(counter, 'minimum')[0]) === 0 ? 0 : 1;
  const number = paging[2] === undefined ? undefined : (count(page) ?? first);
  const limit = count(size) ?? (number === undefined ? undefined : USUAL_PAGE_SIZE);
  const offset =
    (count(cursor) ?? count(skip) ?? 0) +
    Math.max(0, (number ?? first) - first) * (limit ?? 0) +
    (after === undefined ? 0 : passed.findIndex(([id]) => id === String(after)) + 1);
  const items = passed.slice(offset, limit === undefined ? undefined : offset + limit).map(([, item]) => item);
  return { items, total: passed.length, offset, limit, number };
}

/** What a field or header of this name says about a page, if it is about paging at all. */
function pagingFact(name: string, { items, total, offset, limit, number }: Page): { value: unknown } | undefined {
  const plain = plainName(name).replace(/^x/, '');
  const end = offset + items.length;
  if (/^(total|num|page)(pages|count)$|^(last)?pages?$/.test(plain) && !/^(totalcount|page)$/.test(plain)) {
    return { value: limit ? Math.ceil(total / limit) : 1 };
  }
  if (/^total|(count|total)$/.test(plain)) return { value: total };
  if (LIMIT.includes(plain)) return { value: limit ?? items.length };
  if (OFFSET.includes(plain)) return { value: offset };
  if ([...NUMBER, 'currentpage'].includes(plain)) return { value: number ?? 1 };
  if (/^has(more|next)/.test(plain)) return { value: end < total };
  if (/^hasprev/.test(plain)) return { value: offset > 0 };
  if (plain === 'nextpage' && number !== undefined) return { value: end < total ? number + 1 : null };
  if (/^(next|end)?(cursor|pagetoken|marker)$|^nexttoken$/.test(plain))
    return { value: end < total ? String(end) : null };
  return undefined;
}

/** Puts the page's true figures in place of the made-up ones, in an envelope or among headers. */
export function withPagingFacts(sample: Record<string, unknown>, page: Page): Record<string, unknown> {
  return mapValues(sample, (value, name) => {
    if (isFields(value)) return withPagingFacts(value, page);
    return Array.isArray(value) ? value : (pagingFact(name, page) ?? { value }).value;
  });
}
