/** What a kind of failure means, and what to try. */
export interface Hint {
  title: string;
  text: string;
}
