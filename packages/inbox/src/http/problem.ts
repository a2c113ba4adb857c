export const problem = (status: number, error: string): Response =>
  Response.json({ error }, { status });
