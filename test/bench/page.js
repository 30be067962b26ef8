const JSON_TYPE = { 'content-type': 'application/json' };

export async function send({ url, body, path, ...request }, number = Date.now()) {
  const response = await fetch(path ? new URL(path(number), url) : url, {
    ...request,
    body: typeof body === 'function' ? body(number) : body,
  });
  if (!response.ok) throw new Error(`${url} answers ${response.status}: ${await response.text()}`);
  return response.json();
}

export function posting(url, content) {
  return {
    url,
    method: 'POST',
    headers: JSON_TYPE,
    body:
      typeof content === 'function'
        ? (number) => JSON.stringify(content(number))
        : JSON.stringify(content),
  };
}

/** Opens a page as a new visitor. Resolves to a function that makes a request as the browser does. */
export async function openPage(origin, page, names) {
  const response = await fetch(`${origin}/pages/${page}`);
  const [, token] = /"token":"(.*?)"/.exec(await response.text());
  const cookie = response.headers.getSetCookie()[0].split(';')[0];
  const path = names.map((name) => ({ name, id: name, context: {} }));

  /** A recorded call needs a `tid` of its own each time, or it would only be replayed. */
  return (endpoint, args, { isRecorded = false, batch = 1 } = {}) => {
    const calls = (number) =>
      Array.from({ length: batch }, (_, index) => ({
        type: 'rpc',
        tid: isRecorded ? `${number}.${index}` : index,
        action: 'ExtComponents',
        method: isRecorded ? 'call' : 'read',
        data: {
          token,
          context: {},
          path,
          endpoint,
          args: typeof args === 'function' ? args(number) : args,
        },
      }));
    const request = posting(`${origin}/ext/api/router`, isRecorded ? calls : calls(0));
    return {
      ...request,
      headers: { ...request.headers, cookie, 'x-ext-page': 'bench' },
      calls: batch,
    };
  };
}

export function valueOf([reply]) {
  if (reply.type !== 'rpc') throw new Error(reply.message);
  return reply.result.value;
}
