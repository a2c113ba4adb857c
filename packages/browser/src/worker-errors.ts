import type { PluginHost } from '@firebreak/core';

// A worker's uncaught error is raised again on the window, with one frame and no error object. The
// page holds that echo for a second, and drops it if the worker's own client names its frame.

const CHANNEL = 'firebreak:worker-errors';
/** A worker that is ended before its report is out names nothing, so the page's report stands. */
const SEND_MS = 400;
/** A busy page hears of the error late, and only then starts to listen. */
const REPEAT_MS = 200;
const OPEN_MS = 5000;

let channel: BroadcastChannel | undefined;
let closeTimer: ReturnType<typeof setTimeout> | undefined;
const repeatTimers = new Map<string, ReturnType<typeof setInterval>>();

/** Not for long, since a message pushes a page out of the back/forward cache. */
function openChannel(): BroadcastChannel {
  clearTimeout(closeTimer);
  closeTimer = setTimeout(() => {
    repeatTimers.forEach(clearInterval);
    repeatTimers.clear();
    channel!.close();
    channel = undefined;
  }, OPEN_MS);
  channel ??= new BroadcastChannel(CHANNEL);
  return channel;
}

export function awaitWorkersWord(host: PluginHost): void {
  openChannel().onmessage = ({ data }: MessageEvent<string>) => host.retractEcho(data);
}

export function tellPage(host: PluginHost, frame: string): void {
  // What cannot be sent now is safer with the page, which has storage.
  if (!navigator.onLine || !host.options.consent) return;
  const toPage = openChannel();
  if (repeatTimers.has(frame)) return;
  const sent = host.flush(SEND_MS);
  repeatTimers.set(
    frame,
    setInterval(() => void sent.then(() => toPage.postMessage(frame)), REPEAT_MS),
  );
}
