/** Stands for any widget that depends on a service. */
export function Service({ name, down = false }: { name: string; down?: boolean }) {
  if (down) throw new Error(`${name} did not answer`);
  return <p className="healthy">{name} is up</p>;
}
