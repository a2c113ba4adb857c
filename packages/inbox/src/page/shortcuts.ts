import { useEffect } from 'react';

function moveFocus(step: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>('[data-row]')];
  const current = rows.findIndex((row) => row.closest('tr')?.contains(document.activeElement));
  rows[Math.max(0, current + step)]?.focus();
}

/** A control with `aria-keyshortcuts` is worked by that key; j and k move through rows. */
function onKeyDown(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const isTyping = target instanceof Element && target.matches('input, select');
  if (isTyping || ctrlKey || metaKey || altKey) return;
  const control = [...document.querySelectorAll<HTMLElement>('[aria-keyshortcuts]')].find(
    (element) => element.getAttribute('aria-keyshortcuts') === key,
  );
  if (key === 'j' || key === 'k') moveFocus(key === 'j' ? 1 : -1);
  else if (control instanceof HTMLInputElement) control.focus();
  else if (control) control.click();
  else return;
  event.preventDefault();
}

export function useShortcuts(): void {
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
}
