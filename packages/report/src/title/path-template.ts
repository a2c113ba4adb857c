/** Names that hold a digit: `v2`, `v1beta1`, `oauth2`, `s3`, `2fa`, `i18n`. */
const NAME_WITH_DIGIT = /^(v\d[a-z\d.]{0,7}|[a-z-]+\d|2fa|[a-z]\d\d?[a-z])(\.[a-z]+)?$/;
/** A number, a code, an encoded text or a masked value. */
const VALUE = /[\d%@[]|[A-Z].?[A-Z].?[A-Z]|^[a-f-]{16,}$/;
const COLLECTION = /^(?!settings|analytics|stats)[a-z-]+[^su]s$/;
const SLUG = /^[a-z]+(-[a-z]+)+$/;
/** Words that make a hyphenated segment the name of an action or a view. */
const ACTION =
  /\b(add|all|batch|bulk|by|cancel|change|check|count|create|current|delete|export|forgot|get|history|import|in|list|mark|me|my|out|remove|resend|reset|search|send|set|status|summary|sync|up|update|upload|validate|verify)\b/;

/** What follows is the name of a table or a procedure, whatever it looks like. */
const BEFORE_NAME = /(^|\/)(rest\/v\d|rpc|trpc)$/;
const IDENTIFIER = /^[A-Za-z][\w.]{0,62}$/;

function isId(segment: string, before = ''): boolean {
  if (VALUE.test(segment)) return !NAME_WITH_DIGIT.test(segment);
  return COLLECTION.test(before) && SLUG.test(segment) && !ACTION.test(segment);
}

/** The path of a URL with `:id` for each segment that varies: `/api/orders/:id`. */
export function pathTemplate(url: string): string {
  const path = url.slice(0, 2000).replace(/^([a-z]+:)?\/\/[^/?#]*|[?#][^]*/g, '');
  const segments = path.split('/').filter(Boolean);
  const template = segments.map((segment, at) => {
    const before = segments.slice(Math.max(at - 2, 0), at).join('/');
    const isName = BEFORE_NAME.test(before) && IDENTIFIER.test(segment);
    return !isName && isId(segment, segments[at - 1]) ? ':id' : segment;
  });
  return `/${template.join('/')}`;
}
