import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { signIn } from './live';
import { useTitle } from './parts';

/** Stands in for whatever the link leads to, which shows once the token is right. */
export function SignIn(): ReactNode {
  const [token, setToken] = useState('');
  const [failure, setFailure] = useState<string>();
  useTitle('Sign in');

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setFailure(undefined);
    signIn(token.trim()).catch((error: Error) => setFailure(error.message));
  }

  return (
    <form className="card blank" onSubmit={submit}>
      <img src="icon.svg" alt="" width="44" height="44" />
      <h1>This inbox needs its token</h1>
      <p>
        Whoever runs it has set that as <code>FIREBREAK_TOKEN</code> or <code>--token</code>, or{' '}
        <code>firebreak serve</code> printed it when it started.
      </p>
      <div className="filters">
        <input
          type="password"
          aria-label="Token"
          placeholder="Token"
          autoComplete="current-password"
          required
          value={token}
          onChange={({ target }) => setToken(target.value)}
        />
        <button className="button primary">Sign in</button>
      </div>
      {failure && (
        <p className="failure" role="alert">
          {failure}
        </p>
      )}
    </form>
  );
}
