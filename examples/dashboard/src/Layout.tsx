import { FallbackProvider } from 'firebreak/react';
import { useState } from 'react';
import { NavLink, Outlet } from 'react-router';

function Header() {
  const [broken, setBroken] = useState(false);
  if (broken) throw new Error('The signed-in account has no workspace');
  return (
    <header className="top">
      <span className="brand">Roastery</span>
      <nav aria-label="Pages">
        <NavLink to="/">Overview</NavLink>
        <NavLink to="/orders">Orders</NavLink>
        <NavLink to="/recovery">Recovery</NavLink>
        <NavLink to="/silent">Silent failures</NavLink>
        <a href="/__firebreak/" target="_blank">
          Inbox ↗
        </a>
      </nav>
      <button name="crash-the-whole-app" onClick={() => setBroken(true)}>
        Crash the whole app
      </button>
    </header>
  );
}

export function Layout() {
  return (
    <FallbackProvider minHeight={190}>
      <Header />
      <main>
        <Outlet />
      </main>
    </FallbackProvider>
  );
}
