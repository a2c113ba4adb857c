const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 });
const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
] as const;

export const formatCount = (count: number): string =>
  count < 10_000 ? count.toLocaleString('en') : compact.format(count);

export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Rounds down, so that only a perfect record reads 100%. */
export function formatShare(part: number, whole: number, decimals = 0): string {
  const scale = 10 ** decimals;
  return `${Math.floor((part * 100 * scale) / whole) / scale}%`;
}

export function formatAge(time: number): string {
  const age = Date.now() - time;
  const unit = UNITS.find(([, ms]) => age >= ms);
  return unit ? `${Math.floor(age / unit[1])}${unit[0]} ago` : 'just now';
}

export const formatDate = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export const formatBytes = (bytes: number): string =>
  bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
