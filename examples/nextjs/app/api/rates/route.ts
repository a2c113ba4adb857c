export const runtime = 'edge';

export function GET(): Response {
  throw new Error('The exchange rates are out of date');
}
