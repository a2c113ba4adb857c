import { useEffect, useState, type ReactNode } from 'react';

const NOTICE_MS = 2000;

/** An inbox on plain http has no `navigator.clipboard`, unless it is on localhost. */
function copyBySelecting(text: string): boolean {
  const focused = document.activeElement as HTMLElement | null;
  const field = Object.assign(document.createElement('textarea'), { value: text, readOnly: true });
  field.className = 'hidden fixed';
  document.body.prepend(field);
  field.select();
  const isCopied = document.execCommand('copy');
  field.remove();
  focused?.focus();
  return isCopied;
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelecting(text);
  }
}

export function CopyButton({
  text,
  children,
}: {
  text: () => string;
  children: string;
}): ReactNode {
  const [notice, setNotice] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setNotice(undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  async function act(): Promise<void> {
    setNotice((await copy(text())) ? 'Copied' : 'Could not copy');
  }
  return (
    <button className="button copy" aria-live="polite" onClick={() => void act()}>
      {notice ?? children}
    </button>
  );
}
