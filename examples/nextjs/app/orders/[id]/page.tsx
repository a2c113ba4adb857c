function totalOf(id: string): never {
  throw new Error(`Order ${id} has no lines`);
}

export default async function Order({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <h1>Total: {totalOf(id)}</h1>;
}
