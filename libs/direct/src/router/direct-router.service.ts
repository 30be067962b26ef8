import { Injectable } from '@nestjs/common';
import { DirectSettings } from '../direct-settings.js';
import { ExtError } from '../errors/ext-error.js';
import type { DirectLimits } from '../direct-options.interface.js';
import type { HttpExchange } from '../http/http.interface.js';
import { CallLog } from './call-log.service.js';
import { CallRecords } from './call-records.service.js';
import type { CallHandler, DirectCall } from './direct-call.interface.js';
import { type Envelope, openEnvelope, parseJson } from './envelope.js';
import { exceptionReply, resultReply } from './reply.js';

/** Knows the handler of every action and method, and answers calls with them. */
@Injectable()
export class DirectRouter {
  private readonly actions = new Map<string, Map<string, CallHandler>>();

  constructor(
    private readonly settings: DirectSettings,
    private readonly log: CallLog,
    private readonly records: CallRecords,
  ) {}

  /** The route that takes calls, below the module's prefix. */
  get path(): string {
    return this.settings.paths.router;
  }

  get limits(): Readonly<DirectLimits> {
    return this.settings.limits;
  }

  /** The `actions` of the API descriptor. */
  describe(): Record<string, object[]> {
    const described = [...this.actions].map(([action, methods]): [string, object[]] => [
      action,
      [...methods].flatMap(([name, handler]) =>
        handler.describe ? [{ name, ...handler.describe() }] : [],
      ),
    ]);
    return Object.fromEntries(described.filter(([, methods]) => methods.length > 0));
  }

  /** Runs a write that came by another route once, however often it is sent under `id`. */
  once(id: string, content: unknown, run: () => Promise<string>): Promise<string> {
    return this.records.once(id, { tid: 0, action: '', method: '', data: content }, run);
  }

  /** Makes a handler callable. */
  mount(action: string, method: string, handler: CallHandler): void {
    const methods = this.actions.get(action) ?? new Map<string, CallHandler>();
    if (methods.has(method)) {
      throw new Error(`${action}.${method} is published twice. Give one of them another name.`);
    }
    this.actions.set(action, methods.set(method, handler));
  }

  /** Answers a JSON body, be it one call or a batch, with JSON. The calls run in order. */
  async answerJson(body: string, http: HttpExchange): Promise<string> {
    const content = parseJson(body, 'The body');
    if (!Array.isArray(content)) return this.answer({ content }, http);

    const { batchCalls } = this.limits;
    if (content.length === 0) throw new ExtError('BAD_REQUEST', 'The batch holds no call.');
    if (content.length > batchCalls) {
      throw ExtError.overLimit('The number of calls in the batch', 'batchCalls', batchCalls);
    }
    const replies: string[] = [];
    for (const call of content as unknown[])
      replies.push(await this.answer({ content: call }, http));
    return `[${replies.join(',')}]`;
  }

  /** Answers one call. Whatever goes wrong becomes its reply. */
  async answer(envelope: Envelope, http: HttpExchange, page = pageHeader(http)): Promise<string> {
    const fail = (error: unknown): string => exceptionReply(envelope, error);
    try {
      const call = openEnvelope(envelope, this.limits.nesting);
      const handler = this.handlerOf(call);
      const subject = { name: `${call.action}.${call.method}` };
      const run = (): Promise<string> =>
        this.log
          .record(subject, async () =>
            resultReply(envelope, await handler.run(call, http, subject)),
          )
          .catch(fail);
      if (handler.readOnly) return await run();

      const caller = `${(await handler.pageOf?.(call, http)) ?? ''}${page}`;
      return await (caller ? this.records.once(caller, call, run) : run());
    } catch (error) {
      return fail(error);
    }
  }

  private handlerOf({ action, method }: DirectCall): CallHandler {
    const methods = this.actions.get(action);
    const handler = methods?.get(method);
    if (handler) return handler;
    throw new ExtError(
      'UNKNOWN_METHOD',
      methods
        ? `The action ${action} has no method "${method}".`
        : `There is no action "${action}".`,
    );
  }
}

/** A random id that the browser picks per page load, because `tid` restarts with each. */
function pageHeader({ request }: HttpExchange): string {
  return String(request.headers['x-ext-page'] ?? '');
}
