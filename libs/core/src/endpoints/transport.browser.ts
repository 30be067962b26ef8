import { Ext } from '../extjs/ext.browser.js';
import { runtimeString, settings } from '../page/settings.browser.js';
import { DIRECT_ACTION } from '../wire/protocol.js';
import type { EndpointOptions } from './endpoint.decorator.js';
import { EndpointError } from './endpoint-error.browser.js';
import { formPost, serialise } from './uploads.browser.js';

// Speaks Ext Direct. Ext's own provider is not used, because it lets a later request overtake a
// failed one, and one callback that throws cancels the rest of its batch.

export type Outcome = { result: unknown } | { error: EndpointError };

interface Call {
  tid: number;
  json: string;
  /** A call with files is posted as this form, alone. */
  form?: FormData;
  timeout: number;
  settle(outcome: Outcome): void;
}

type Reply = { tid?: number } & (
  | { type: 'rpc'; result: unknown }
  | ({ type: 'exception' } & Pick<EndpointError, 'code' | 'message' | 'data'>)
);

const BATCH_WINDOW_MS = 10;
const RETRY_DELAY_MS = 200;

const pageId = crypto.getRandomValues(new Uint32Array(4)).join('-');
const waiting: Call[] = [];
let lastTid = 0;
let isDraining = false;

/** `data` is serialised at once, so that later changes to it do not reach the server. */
export function send(
  method: string,
  data: object,
  options: EndpointOptions,
  settle: Call['settle'],
): void {
  const tid = ++lastTid;
  const { json: content, uploads } = serialise(data);
  const json = `{"type":"rpc","tid":${tid},"action":"${DIRECT_ACTION}","method":"${method}","data":${content}}`;
  const address = { extTID: String(tid), extAction: DIRECT_ACTION, extMethod: method };
  const form =
    uploads.length > 0 ? formPost({ ...address, extMetadata: content }, uploads) : undefined;
  const call = { tid, json, form, settle, timeout: options.timeout ?? settings().timeout };
  if (options.batched === false) return void exchange([call]);

  waiting.push(call);
  if (isDraining) return;
  isDraining = true;
  setTimeout(() => void drain(), BATCH_WINDOW_MS);
}

/** One request at a time, which is what keeps calls in order through retries. */
async function drain(): Promise<void> {
  while (waiting.length > 0) await exchange(nextBatch());
  isDraining = false;
}

/** As many calls as the server's limits allow, so that no call fails for another's size. */
function nextBatch(): Call[] {
  const { batchCalls, bodyBytes } = settings();
  let bytes = 1;
  const overflow = waiting.findIndex(
    ({ json, form }, index) =>
      form || index >= batchCalls || (bytes += new Blob([json]).size + 1) > bodyBytes,
  );
  return waiting.splice(0, overflow === -1 ? waiting.length : Math.max(1, overflow));
}

async function exchange(batch: Call[]): Promise<void> {
  let replies = await post(batch);
  for (let retry = 1; replies instanceof EndpointError && retry <= settings().retries; retry++) {
    await new Promise((resolve) => setTimeout(resolve, retry * RETRY_DELAY_MS));
    replies = await post(batch);
  }
  for (const call of batch) {
    try {
      call.settle(replies instanceof EndpointError ? { error: replies } : outcomeOf(call, replies));
    } catch (error) {
      reportError(error);
    }
    // Lets code that awaits this call go on before the next reply takes effect.
    await Promise.resolve();
  }
}

/** Resolves to an error when no Ext Direct answer came, which is when a retry may help. */
async function post(batch: Call[]): Promise<Reply[] | EndpointError> {
  const signal = AbortSignal.timeout(Math.max(...batch.map(({ timeout }) => timeout)));
  const form = batch[0]?.form;
  let status: number | undefined;
  try {
    const response = await postBody(
      settings().routerUrl,
      form ?? `[${batch.map(({ json }) => json).join(',')}]`,
      signal,
    );
    status = response.status;
    const replies = [(await response.json()) as Reply | Reply[]].flat();
    // A node that is shutting down has run nothing, and another may answer the next attempt.
    const [first] = replies;
    if (status === 503 && first?.type === 'exception')
      return new EndpointError(first.code, first.message);
    if (replies.every(({ type }) => type === 'rpc' || type === 'exception')) return replies;
  } catch {
    if (signal.aborted) return new EndpointError('TIMEOUT', runtimeString('timeout'));
  }
  // The application's own middleware may have refused the request.
  if (status === 401) return [{ type: 'exception', code: 'UNAUTHENTICATED', message: 'HTTP 401' }];
  if (status === 403) return [{ type: 'exception', code: 'FORBIDDEN', message: 'HTTP 403' }];
  return networkError(status);
}

/** Posts JSON or a form, with the application's headers. */
export function postBody(
  url: string,
  body: string | FormData,
  signal?: AbortSignal,
): Promise<Response> {
  const headers = {
    ...Ext.Ajax.getDefaultHeaders(),
    ...(typeof body === 'string' && { 'Content-Type': 'application/json' }),
    'X-Requested-With': 'XMLHttpRequest',
    'X-Ext-Page': pageId,
  };
  return fetch(url, { method: 'POST', headers, body, signal });
}

function outcomeOf({ tid }: Call, replies: Reply[]): Outcome {
  // A reply without a `tid` refuses the whole request.
  const reply =
    replies.find((each) => each.tid === tid) ?? replies.find((each) => each.tid === undefined);
  if (!reply) return { error: networkError() };
  if (reply.type === 'rpc') return { result: reply.result };
  return { error: new EndpointError(reply.code, reply.message, reply.data) };
}

export function networkError(status?: number): EndpointError {
  const message = runtimeString('network');
  return new EndpointError('NETWORK', status ? `${message} (HTTP ${status})` : message, { status });
}
