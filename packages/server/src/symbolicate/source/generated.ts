const GENERATED_PATH = /(?:^|\/)(?:__generated__|generated|gen)\/|\.(?:gen|generated)\.\w+$/;
const OPENING_COMMENTS = /^(?:\s|\/\/.*|\/\*[^]*?(?:\*\/|$))*/;
const GENERATED_NOTE =
  /generated (?:by|using|from|with|via|code|file)|(?:auto|automatically)[- ]?generated|@generated|do not (?:manually )?(?:edit|modify)/i;

/** Code generators say so in a file's path, or in the comment that opens it. */
export const isGenerated = (path: string, opening: string): boolean =>
  GENERATED_PATH.test(path) || GENERATED_NOTE.test(OPENING_COMMENTS.exec(opening)![0]);
