import type { ReactNode } from 'react';

interface CardProps {
  title: string;
  note?: string;
  action?: ReactNode;
  wide?: boolean;
  children: ReactNode;
}

export function Card({ title, note, action, wide, children }: CardProps) {
  return (
    <section className={wide ? 'card wide' : 'card'} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {action}
      </header>
      {note && <p className="note">{note}</p>}
      <div className="content">{children}</div>
    </section>
  );
}
