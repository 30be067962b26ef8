import { IncomingMessage } from 'node:http';
import getRawBody from 'raw-body';
import { ExtError } from '../errors/ext-error.js';
import type { HttpRequest } from './http.interface.js';

const bodies = new WeakMap<IncomingMessage, Promise<string>>();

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
  const stream = streamOf(request);
  const body = bodies.get(stream) ?? read(stream, limit);
  bodies.set(stream, body);
  return body;
}

async function read(stream: IncomingMessage, limit: number): Promise<string> {
  if (stream.readableEnded) return parsedBodyAsText(stream);
  try {
    const length = stream.headers['content-length'];
    return await getRawBody(stream, { length, limit, encoding: 'utf-8' });
  } catch (error) {
    // A browser that is still sending never sees the refusal unless the rest is taken from it.
    stream.resume();
    const { type, message } = error as getRawBody.RawBodyError;
    if (type === 'entity.too.large') throw ExtError.overLimit('The body size', 'bodyBytes', limit);
    throw new ExtError('BAD_REQUEST', `The body could not be read: ${message}.`);
  }
}

/** For a Nest application mounted in an Express one whose parsers have taken the body. */
function parsedBodyAsText(stream: IncomingMessage & { body?: unknown }): string {
  const { body = '' } = stream;
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body.toString();
  if (mediaTypeOf(stream) === 'application/json') return JSON.stringify(body);
  const pairs = Object.entries(body ?? {}).flatMap(([name, values]) =>
    [values as unknown].flat().map((value) => [name, String(value)]),
  );
  return new URLSearchParams(pairs).toString();
}
