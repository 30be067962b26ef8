import { runQueuedCalls } from '../endpoints/queued-calls.browser.js';
import { postBody } from '../endpoints/transport.browser.js';
import { settings } from '../page/settings.browser.js';
import type { Mount } from '../tree/mount.browser.js';
import type { StreamMessage } from '../wire/protocol.js';

const SETTLE_MS = 50;
const MAX_RETRY_DELAY_MS = 10_000;
/** Three of the server's heartbeats. */
const SILENCE_MS = 45_000;

const listeners = new Map<number, { mount: Mount; cursor: string }>();
let lastId = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let current: { signature: string; stop: AbortController } | undefined;

/** Has the page's one stream serve a component too, for as long as that lives. */
export function listen(mount: Mount, cursor: string): void {
  const id = ++lastId;
  listeners.set(id, { mount, cursor });
  mount.cleanups.push(() => forget(id));
  // Over HTTP/1.1 a browser has six connections to a host, so a hidden tab gives its own up.
  document.addEventListener('visibilitychange', renewStream);
  renewStream();
}

/** Connects anew if the live components, or their contexts, have changed. */
export function renewStream(): void {
  if (lastId === 0) return;
  clearTimeout(timer);
  timer = setTimeout(() => {
    const isWanted = listeners.size > 0 && !document.hidden;
    const signature = isWanted
      ? JSON.stringify([...listeners].map(([id, { mount }]) => [id, mount.address]))
      : '';
    if (signature === current?.signature) return;
    current?.stop.abort();
    current = { signature, stop: new AbortController() };
    if (isWanted) void stayConnected(current.stop.signal);
  }, SETTLE_MS);
}

function forget(id: number): void {
  listeners.delete(id);
  renewStream();
}

async function stayConnected(stop: AbortSignal): Promise<void> {
  for (let failures = 0; !stop.aborted;) {
    const status = await receive(stop).catch(() => 0);
    if (status === 401 || status === 403) return;
    failures = status === 200 ? 0 : failures + 1;
    const pause = Math.min(MAX_RETRY_DELAY_MS, 200 * 2 ** failures) * (0.5 + Math.random() / 2);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Resolves to the status, once the stream has ended. */
async function receive(stop: AbortSignal): Promise<number> {
  const silence = new AbortController();
  const body = [...listeners].map(([id, { mount, cursor }]) => ({ ...mount.address, id, cursor }));
  const response = await postBody(
    settings().eventsUrl,
    JSON.stringify(body),
    AbortSignal.any([stop, silence.signal]),
  );
  const reader = response.ok
    ? response.body?.pipeThrough(new TextDecoderStream()).getReader()
    : undefined;

  for (let rest = ''; reader;) {
    const watchdog = setTimeout(() => silence.abort(), SILENCE_MS);
    const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done || stop.aborted) break;
    const blocks = (rest + value).split('\n\n');
    rest = blocks.pop() ?? '';
    for (const block of blocks)
      if (block.startsWith('data:')) take(JSON.parse(block.slice(5)) as StreamMessage);
  }
  return response.status;
}

function take({ id, cursor, calls = [] }: StreamMessage): void {
  const listener = listeners.get(id);
  if (!listener || cursor === undefined) return forget(id);
  listener.cursor = cursor;
  runQueuedCalls(calls, listener.mount);
}
