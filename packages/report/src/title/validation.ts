import { attempt, isObject, MAX_TEXT, read, type Exception } from '@firebreak/core';

/** What a library says around the rule that failed, such as the value that it was given. */
const PADDING =
  /^Invalid (input|type|option): |(, received| but received|: Received|, but the final value)[^]*/g;

/** Zod's message is its issues as indented JSON, which may have been cut short. */
function issueInZodMessage(message: string): object | undefined {
  const field = (name: string): unknown =>
    JSON.parse(new RegExp(`^ {4}"${name}": (\\[[^\\]]*]|".*")`, 'm').exec(message)![1]!);
  return attempt(() => ({ path: field('path'), message: field('message') }));
}

function issueOf({ name, message, props }: Exception): unknown {
  if (props?.inner && name === 'ValidationError') return read(props.inner, '0') ?? { message };
  const listed = /Zod|Vali/.test(name) ? read(props?.issues, '0') : undefined;
  return (
    listed ??
    (message.startsWith('[\n') ? issueInZodMessage(message.slice(0, MAX_TEXT)) : undefined)
  );
}

/** The first complaint of a zod, valibot or yup error: `email: expected string`. */
export function firstIssueOf(exception: Exception): string | undefined {
  const issue = issueOf(exception);
  const message = read(issue, 'message');
  if (typeof message !== 'string') return undefined;
  const rule = message
    .replace(/^Invalid key: Expected ".*/, 'required')
    .replace(PADDING, '')
    .replace(/^Expected/, 'expected');
  // Yup's path is a text, and its message opens with it already. Valibot's steps are objects.
  const path = read(issue, 'path');
  const steps = Array.isArray(path) ? path.map((step: unknown) => read(step, 'key') ?? step) : [];
  const field = steps.filter((step) => !isObject(step)).join('.');
  return field ? `${field}: ${rule}` : rule;
}
