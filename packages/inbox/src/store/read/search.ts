import type { Database } from '../sqlite/database';
import type { Values } from '../sqlite/driver';
import { withoutQuery } from '../write/facets';

const MAX_WORDS = 10;
const MAX_TERMS = 5;
const MAX_SEARCH_LENGTH = 2000;

/** `key:value` or a word. Either part may be in double quotes, with JSON's backslash before a quote. */
const PART = String.raw`"(?:[^"\\]|\\.)*"`;
const TOKEN = new RegExp(String.raw`(?:(${PART}|[^\s":]+):(?=\S))?(${PART}|\S+)`, 'g');

const unquote = (text: string): string =>
  /^".*"$/s.test(text) ? text.slice(1, -1).replace(/\\(.)/gs, '$1') : text;

const EVENT_WITH_ID = `(SELECT events.id FROM events CROSS JOIN errors USING (seq)
  WHERE events.id BETWEEN :idPrefix AND :idPrefix || 'g' AND group_id = groups.id)`;

/** Every word is in the group's text, or the search is a user's id, or the start of an event's. */
const MATCHES_TEXT = `(
  NOT EXISTS (SELECT 1 FROM json_each(:words) WHERE instr(search_text, value) = 0)
  OR EXISTS (SELECT 1 FROM affected WHERE group_id = groups.id AND user = :text)
  OR ${EVENT_WITH_ID} IS NOT NULL)`;

/** SQL about a row of `groups`. */
export interface Search {
  condition: string;
  /** The id of an event that the search was for, or NULL. */
  event: string;
  values: Values;
}

/** `*` stands for any text. A URL is found by any part of it. */
function toComparison(key: string, given: string): { operator: string; value: string } {
  const value = key.toLowerCase() === 'url' ? `*${withoutQuery(given)}*` : given;
  if (!value.includes('*')) return { operator: '= $', value };
  const pattern = value.replace(/[%_\\]/g, '\\$&').replace(/\*+/g, '%');
  return { operator: "LIKE $ ESCAPE '\\'", value: pattern };
}

/** The `seq` of an event of the group that matches all terms: the latest, for exact values. */
function eventWithAll(operators: string[]): string {
  const [first, ...others] = operators.map(
    (operator, at) => `key = :key${at} AND value ${operator.replace('$', `:value${at}`)}`,
  );
  const alsoHas = others.map(
    (it) => `AND EXISTS (SELECT 1 FROM facets WHERE seq = f.seq AND ${it})`,
  );
  return `(SELECT seq FROM facets AS f WHERE group_id = groups.id AND ${first} ${alsoHas.join(' ')}
    ORDER BY value DESC, seq DESC LIMIT 1)`;
}

/** What stands before a colon is a key only if an event has it, so "App.tsx:12" is a word. */
export function parseSearch(database: Database, search = ''): Search {
  const isKey = (key: string): boolean =>
    database.value('SELECT 1 FROM facets WHERE key = :key LIMIT 1', { key }) !== undefined;
  const words: string[] = [];
  const operators: string[] = [];
  const values: Values = {};
  for (const [token, prefix, rest] of search.slice(0, MAX_SEARCH_LENGTH).matchAll(TOKEN)) {
    const key = prefix && unquote(prefix);
    if (!key || !isKey(key) || operators.length === MAX_TERMS) {
      words.push(prefix ? token : unquote(token));
      continue;
    }
    const { operator, value } = toComparison(key, unquote(rest!));
    values[`key${operators.length}`] = key;
    values[`value${operators.length}`] = value;
    operators.push(operator);
  }

  const text = words.join(' ');
  const idPrefix = /^[\da-f]{8,32}$/i.test(text) ? text.toLowerCase() : null;
  const lowered = words.slice(0, MAX_WORDS).map((word) => word.toLowerCase());
  const withAll = operators.length > 0 ? eventWithAll(operators) : undefined;
  return {
    condition: `${text ? MATCHES_TEXT : 'TRUE'} AND ${withAll ?? 'TRUE'} IS NOT NULL`,
    event: idPrefix ? EVENT_WITH_ID : `(SELECT id FROM events WHERE seq = ${withAll ?? 'NULL'})`,
    values: { ...values, text, idPrefix, words: JSON.stringify(lowered) },
  };
}
