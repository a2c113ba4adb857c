import type { Contender } from './contender';

const counts = new Map<string | undefined, number>();

export default {
  start() {},
  capture: ({ stack }) => void counts.set(stack, (counts.get(stack) ?? 0) + 1),
} satisfies Contender;
