import { attempt } from '@firebreak/core';
import { wrap } from '../wrap';

const DIALOGS = ['alert', 'confirm', 'prompt'];

/** Calls `listener` when a dialog ends with no answer, as when its tab is closed. Returns the undoing. */
export function onDismissal(listener: () => void): () => void {
  let isListening = true;
  function after(answer: unknown): unknown {
    if (isListening && !answer) attempt(listener);
    return answer;
  }
  const restores = DIALOGS.map((name) => wrap(window, name, { after }));
  return () => {
    isListening = false;
    restores.forEach((restore) => restore?.());
  };
}
