import type { HttpResponse } from '../http/http.interface.js';

/**
 * The response as one call sees it. Headers and cookies reach the real one; a status or a body
 * is only noted, since the real body belongs to the whole batch.
 */
export class CallResponse {
  readonly standIn: HttpResponse;
  status?: number;
  body?: unknown;

  constructor(real: HttpResponse) {
    this.standIn = new Proxy(real, {
      get: (_real, name) => {
        const member: unknown = this.replacementFor(name) ?? Reflect.get(real, name);
        if (typeof member !== 'function' || name === 'constructor') return member;
        return (...args: unknown[]): unknown => {
          const returned: unknown = member.apply(real, args);
          return returned === real ? this.standIn : returned;
        };
      },

      set: (_real, name, value) => {
        if (name !== 'statusCode') return Reflect.set(real, name, value);
        this.status = Number(value);
        return true;
      },
    });
  }

  private replacementFor(name: PropertyKey): unknown {
    switch (name) {
      case 'status':
      case 'code':
      case 'sendStatus':
      case 'writeHead':
        return (status: number) => ((this.status = status), this.standIn);
      case 'json':
      case 'send':
      case 'write':
      case 'end':
        return (body: unknown) => ((this.body ??= body), this.standIn);
      case 'redirect':
      case 'render':
        return () => this.standIn;
      // Fastify's reply is a thenable that settles with the response, so awaiting it would hang.
      case 'then':
        return false;
      default:
        return undefined;
    }
  }
}
