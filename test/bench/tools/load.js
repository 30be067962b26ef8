import autocannon from 'autocannon';

const CONNECTIONS = 8;

/** Requests a second. `request.body` may be a function of a number that no other request has. */
export async function rateOf({ url, method = 'GET', headers, body, path }, seconds) {
  let number = Date.now() * 1000;
  const varying = (request) => ({
    ...request,
    body: body(++number),
    ...(path && { path: path(number) }),
  });
  const { duration, requests, errors, non2xx, mismatches } = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: seconds,
    timeout: 60,
    requests: [
      { method, headers, ...(typeof body === 'function' ? { setupRequest: varying } : { body }) },
    ],
    // Ext Direct and AdminJS report a failure with the status 200.
    verifyBody: (text) => !/"(exception|failure|error)"/.test(text.slice(0, 200)),
  });
  if (errors + non2xx + mismatches > 0)
    throw new Error(`${errors + non2xx + mismatches} requests to ${url} failed.`);
  return requests.total / duration;
}
