import { IncomingMessage } from 'node:http';
import getRawBody from 'raw-body';
import { ExtError } from '../errors/ext-error.js';
import type { HttpRequest } from './http.interface.js';

const BODY = Symbol('body');
const UTF8 = new TextDecoder();

export function streamOf(request: HttpRequest): IncomingMessage {
  return 'raw' in request && request.raw instanceof IncomingMessage
    ? request.raw
    : (request as IncomingMessage);
}

export function mediaTypeOf({ headers }: HttpRequest): string {
  return (headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

/** The body as text. It is read once, however often it is asked for. */
export function readBody(request: HttpRequest, limit: number): Promise<string> {
  const stream: IncomingMessage & { [BODY]?: Promise<string> } = streamOf(request);
  return (stream[BODY] ??= readBytes(request, limit, 'bodyBytes').then((bytes) =>
    UTF8.decode(bytes),
  ));
}

/** `name` is that of the limit. */
export async function readBytes(
  request: HttpRequest,
  limit: number,
  name: string,
): Promise<Buffer> {
  const stream = streamOf(request);
  if (stream.readableEnded) return parsedBody(stream);
  try {
    return await getRawBody(stream, { length: stream.headers['content-length'], limit });
  } catch (error) {
    // A browser that is still sending never sees the refusal unless the rest is taken from it.
    stream.resume();
    const { type, message } = error as getRawBody.RawBodyError;
    if (type === 'entity.too.large') throw ExtError.overLimit('The body size', name, limit);
    throw new ExtError('BAD_REQUEST', `The body could not be read: ${message}.`);
  }
}

/** For a Nest application mounted in an Express one whose parsers have taken the body. */
function parsedBody(stream: IncomingMessage & { body?: unknown }): Buffer {
  const { body = '' } = stream;
  if (typeof body === 'string' || Buffer.isBuffer(body)) return Buffer.from(body);
  if (mediaTypeOf(stream) === 'application/json') return Buffer.from(JSON.stringify(body));
  const pairs = Object.entries(body ?? {}).flatMap(([name, values]) =>
    [values as unknown].flat().map((value) => [name, String(value)]),
  );
  return Buffer.from(new URLSearchParams(pairs).toString());
}
