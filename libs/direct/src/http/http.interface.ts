import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';

/** What the requests of Express and Fastify have in common. */
export interface HttpRequest {
  headers: IncomingHttpHeaders;
  method?: string;
  url?: string;
  protocol?: string;
  user?: unknown;
}

/** What the responses of Express and Fastify have in common. */
export interface HttpResponse {
  status(code: number): unknown;
  header(name: string, value: string | string[]): unknown;
  getHeader(name: string): unknown;
  send(body?: unknown): unknown;
}

/** One HTTP request and its response, as the application's platform made them. */
export interface HttpExchange {
  request: HttpRequest;
  response: HttpResponse;
}

/** What a route answers with. */
export interface HttpReply {
  status?: number;
  headers: Record<string, string>;
  body: string | Buffer | Readable;
}
