import { ExtError, type HttpRequest } from 'nestjs-ext-components/direct';
import { type DirectRouter, type HttpReply, type HttpRoutes, requestParams } from '#direct';
import type { Query } from '../read/query.interface.js';
import { asRecord } from './publication.js';
import { Replies } from './replies.js';
import { storeQuery } from './store-query.js';

/** What the protocol asks of some rows. The `Rows` of a dataset can do it. */
export interface RestRows {
  list(query: Query): Promise<unknown>;
  get(key: string): Promise<unknown>;
  create(values: object): Promise<unknown>;
  update(key: string, changes: object, was?: object): Promise<unknown>;
  destroy(key: string): Promise<unknown>;
}

type Answer = [status: number, body: object];

const MIN_ID_LENGTH = 16;
const HEADERS = { 'Content-Type': 'application/json; charset=utf-8', 'Cache-Control': 'no-store' };

/** Speaks to Ext's REST proxy, and to any other HTTP client. It is for libraries with routes of their own. */
export class RestProtocol {
  constructor(
    private readonly routes: HttpRoutes,
    private readonly router: DirectRouter,
    private readonly replies = new Replies(),
  ) {}

  /** Answers a request for `…/rows` or, with a key, for `…/rows/<key>`. */
  async serve(request: HttpRequest, rows: RestRows, key?: string): Promise<HttpReply> {
    const { replies } = this;
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    if (method === 'GET') {
      const query = storeQuery(requestParams(request));
      return this.reply(
        key === undefined
          ? replies.page(await rows.list(query))
          : replies.success(await rows.get(key)),
      );
    }
    if ((method === 'POST') !== (key === undefined))
      throw new ExtError('BAD_REQUEST', 'POST goes to …/rows, and PUT and DELETE to …/rows/<key>.');

    const body = method === 'DELETE' ? undefined : await this.routes.readJson(request);
    const [status, answer] = await this.once(request, body, async () => {
      if (key === undefined) return [201, replies.success(await rows.create(asRecord(body)))];
      if (method === 'DELETE') return rows.destroy(key).then(() => [200, replies.success([])]);
      const { _was, ...changes } = asRecord(body);
      return [200, replies.success(await rows.update(key, changes, _was as object | undefined))];
    });
    return this.reply(answer, status);
  }

  /** Answers another kind of write with its result. `content` tells one request from another. */
  async write(
    request: HttpRequest,
    content: unknown,
    work: () => Promise<unknown>,
  ): Promise<HttpReply> {
    const [status, answer] = await this.once(request, content, async () => [
      200,
      this.replies.success(await work()),
    ]);
    return this.reply(answer, status);
  }

  reply(body: object, status = 200): HttpReply {
    return { status, headers: HEADERS, body: JSON.stringify(body) };
  }

  /** The answer to whatever was thrown. */
  readonly refuse = (thrown: unknown): HttpReply => {
    const [status, body] = this.failure(thrown);
    return this.reply(body, status);
  };

  /** Browsers resend a request when a connection drops. Our writer tells them apart by an id. */
  private async once(
    request: HttpRequest,
    body: unknown,
    write: () => Promise<Answer>,
  ): Promise<Answer> {
    const id = request.headers['idempotency-key'] ?? requestParams(request)._request;
    if (!id) return write();
    // A reply may be replayed before a guard runs, so nobody else may hit on the same id.
    if (String(id).length < MIN_ID_LENGTH)
      throw new ExtError(
        'BAD_REQUEST',
        `An Idempotency-Key must be random, and ${MIN_ID_LENGTH} characters or more.`,
      );
    const run = async (): Promise<string> =>
      JSON.stringify(await write().catch((error: unknown) => this.failure(error)));
    return JSON.parse(
      await this.router.once(String(id), [request.method, request.url, body], run),
    ) as Answer;
  }

  private failure(thrown: unknown): Answer {
    const error = ExtError.from(thrown);
    return [error.getStatus(), this.replies.failure(error)];
  }
}
