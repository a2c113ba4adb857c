import { GlobalErrorFallback } from 'firebreak/react';
import { isRouteErrorResponse, Outlet, Scripts } from 'react-router';

export function Layout({ children }) {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
      </head>
      <body>
        {children}
        <Scripts />
      </body>
    </html>
  );
}

export function ErrorBoundary({ error }) {
  if (isRouteErrorResponse(error)) return <h1>Status {error.status}</h1>;
  return <GlobalErrorFallback error={error} />;
}

export default function App() {
  return <Outlet />;
}
