import { DefaultErrorFallback, GlobalErrorFallback } from 'firebreak/react';
import { isRouteErrorResponse, useLocation, useNavigate, useRouteError } from 'react-router';

const isNotFound = (error: unknown) => isRouteErrorResponse(error) && error.status === 404;

function NotFound() {
  return (
    <>
      <h1>Not found</h1>
      <p className="note">This is an answer and not a failure, so nothing was reported.</p>
    </>
  );
}

/** Takes the place of one page, under the header. */
export function PageError() {
  const error = useRouteError();
  const location = useLocation();
  const navigate = useNavigate();
  if (isNotFound(error)) return <NotFound />;
  const tryAgain = () => void navigate(location, { replace: true });
  return <DefaultErrorFallback error={error} resetErrorBoundary={tryAgain} />;
}

export function AppError() {
  const error = useRouteError();
  if (!isNotFound(error)) return <GlobalErrorFallback error={error} />;
  return (
    <main>
      <NotFound />
    </main>
  );
}
