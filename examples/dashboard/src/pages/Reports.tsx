export function Component() {
  return (
    <>
      <h1>Reports</h1>
      <p className="note">
        A deploy had removed this route’s chunk. The report was stored, and the page reloaded once.
      </p>
    </>
  );
}
