import Link from 'next/link';
import type { ReactNode } from 'react';
import { Account } from './Account';

export const metadata = { title: 'Firebreak with Next.js' };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en" style={{ colorScheme: 'light dark' }}>
      <body style={{ font: '16px/1.5 system-ui', maxWidth: 720, margin: '2rem auto' }}>
        <nav style={{ display: 'flex', flexWrap: 'wrap', gap: 16 }}>
          <Link href="/">Home</Link>
          <Link href="/page-error">Page error</Link>
          <Link href="/server-error">Server error</Link>
          <Link href="/orders/7" prefetch={false}>
            Order 7
          </Link>
          <Link href="/actions">Actions</Link>
          <a href="/api/stock">Route handler</a>
          <a href="/api/rates">Edge route</a>
          <a href="/account">Proxy</a>
          <a href="/legacy/report">Pages Router</a>
          <Link href="/moved">Redirect</Link>
          <Link href="/missing">Not found</Link>
          <Link href="/client-only">Client only</Link>
        </nav>
        <Account />
        <main>{children}</main>
      </body>
    </html>
  );
}
