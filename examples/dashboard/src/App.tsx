import { ErrorBoundary, FallbackProvider } from 'firebreak/react';
import { useState } from 'react';
import { BrowserRouter, NavLink, Route, Routes, useLocation } from 'react-router';
import { Overview } from './pages/Overview';
import { Recovery } from './pages/Recovery';

function Header() {
  const [broken, setBroken] = useState(false);
  if (broken) throw new Error('The signed-in account has no workspace');
  return (
    <header className="top">
      <span className="brand">Roastery</span>
      <nav aria-label="Pages">
        <NavLink to="/">Overview</NavLink>
        <NavLink to="/recovery">Recovery</NavLink>
      </nav>
      <button onClick={() => setBroken(true)}>Crash the whole app</button>
    </header>
  );
}

function Pages() {
  const { pathname } = useLocation();
  return (
    <main>
      <ErrorBoundary name="route" resetKeys={[pathname]}>
        <Routes>
          <Route path="/recovery" element={<Recovery />} />
          <Route path="*" element={<Overview />} />
        </Routes>
      </ErrorBoundary>
    </main>
  );
}

export function App() {
  return (
    <BrowserRouter>
      <FallbackProvider minHeight={190}>
        <Header />
        <Pages />
      </FallbackProvider>
    </BrowserRouter>
  );
}
