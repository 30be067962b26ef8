import { ServerResponse } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import type { StreamableFile } from '@nestjs/common';
import { ExtError } from '../errors/ext-error.js';
import type { HttpReply, HttpResponse } from './http.interface.js';

export function uncachedReply(body: string, type = 'application/json'): HttpReply {
  return {
    headers: { 'Content-Type': `${type}; charset=utf-8`, 'Cache-Control': 'no-store' },
    body,
  };
}

export function fileReply(file: StreamableFile): HttpReply {
  const { type, disposition = 'attachment' } = file.getHeaders();
  const headers = {
    'Content-Type': type,
    'Content-Disposition': String(disposition),
    'Cache-Control': 'no-store',
  };
  return { headers, body: file.getStream() };
}

/** The answer to a request that failed as a whole. */
export function errorReply(thrown: unknown): HttpReply {
  const error = ExtError.from(thrown);
  const { code, message, data } = error;
  const body = JSON.stringify({ type: 'exception', code, message, data });
  return { ...uncachedReply(body), status: error.getStatus() };
}

export function sendReply(response: HttpResponse, { status, headers, body }: HttpReply): void {
  const isExpress = response instanceof ServerResponse;
  // A guard may have answered already, with a redirect for instance.
  if (isExpress ? response.headersSent : 'sent' in response && response.sent)
    return void (body instanceof Readable && body.destroy());

  response.status(status ?? 200);
  response.header('X-Content-Type-Options', 'nosniff');
  for (const [name, value] of Object.entries(headers)) response.header(name, value);
  if (!isExpress) response.send(body);
  // A stream that fails cuts the connection, which is all that can still be said.
  else if (body instanceof Readable) pipeline(body, response, () => undefined);
  // Express's `send` would hash each body for an ETag that none of these replies needs.
  else response.end(body);
}
