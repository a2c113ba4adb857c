// Next.js asks the registry for newer versions of itself, and has no setting that stops all of it.
const { fetch } = globalThis;
globalThis.fetch = (input, init) => {
  const { hostname, protocol } = new URL(input.url ?? input);
  const isLocal =
    !protocol.startsWith('http') || /^(localhost|127\.0\.0\.1|\[::1\])$/.test(hostname);
  return isLocal ? fetch(input, init) : Promise.reject(new Error(`Tests do not call ${hostname}`));
};
