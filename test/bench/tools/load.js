import autocannon from 'autocannon';

const CONNECTIONS = 8;
let number = Date.now() * 1000;

/**
 * Requests a second. It sends about `amount` and waits for them all, because a fixed time would
 * not count what a slow contender has under way at its end. `request.body` may be a function of a
 * number that no other request has.
 */
export async function rateOf({ url, method = 'GET', headers, body, path }, amount) {
  const varying = (request) => ({
    ...request,
    body: body(++number),
    ...(path && { path: path(number) }),
  });
  const run = autocannon({
    url,
    connections: CONNECTIONS,
    amount: Math.max(2 * CONNECTIONS, Math.round(amount)),
    sampleInt: 100,
    timeout: 60,
    requests: [
      { method, headers, ...(typeof body === 'function' ? { setupRequest: varying } : { body }) },
    ],
    // Ext Direct and AdminJS report a failure with the status 200.
    verifyBody: (text) => !/"(exception|failure|error)"/.test(text.slice(0, 200)),
  });
  const begun = performance.now();
  let ended;
  run.on('response', () => (ended = performance.now()));
  const { requests, errors, non2xx, mismatches } = await run;
  if (errors + non2xx + mismatches > 0)
    throw new Error(`${errors + non2xx + mismatches} requests to ${url} failed.`);
  return (requests.total * 1000) / (ended - begun);
}
