export const BEAT_MS = 500;

/**
 * The source of a worker that notices when the page's beats stop. It counts its own ticks and not
 * the time, so a device that slept has waited for nothing.
 *
 * A beat is `[minDurationMs, key]`, and any other message ends the watch. While the silence is
 * longer than that, a cache named `key` exists, which a later page can find if this one never
 * comes back. After a long gap it answers with how much of it the device was awake.
 */
const SOURCE =
  'let timer,awake,mark,last;' +
  'onmessage=({data:[min,key]})=>{' +
  'clearInterval(timer);' +
  'mark&&caches.delete(mark);' +
  'min&&performance.now()-last>min&&postMessage(awake);' +
  'awake=mark=0;' +
  'last=min&&performance.now();' +
  'if(min)timer=setInterval(()=>(awake+=250)>min&&key&&!mark&&caches.open(mark=key),250)}';

/** Throws, or starts a worker that never answers, where the page's CSP allows no `blob:` worker. */
export function startWatchdog(onGap: (awakeMs: number) => void): Worker {
  const worker = new Worker(URL.createObjectURL(new Blob([SOURCE])));
  worker.onmessage = ({ data }: MessageEvent<number>) => onGap(data);
  return worker;
}
