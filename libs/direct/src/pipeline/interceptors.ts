import type { ExecutionContext, NestInterceptor } from '@nestjs/common';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { isObservable, lastValueFrom, map, tap } from 'rxjs';
import { isObject } from '../router/envelope.js';
import type { Handler } from './guards.js';

const consumer = new InterceptorsConsumer();
const ENVELOPE_DEPTH = 2;

export async function runInterceptors(
  interceptors: NestInterceptor[],
  context: ExecutionContext,
  receiver: object,
  run: () => Promise<unknown>,
): Promise<unknown> {
  const handler = context.getHandler() as Handler;
  return settle(await consumer.intercept(interceptors, context.getArgs(), receiver, handler, run));
}

/** A handler may return an observable, whose last value is then its result. */
export function settle(result: unknown): unknown {
  return isObservable(result) ? lastValueFrom(result, { defaultValue: undefined }) : result;
}

/**
 * Lets a global interceptor do everything but put the result into an envelope such as
 * `{ data: result }`. That is meant for the application's REST API: Ext Direct has its own
 * envelope, and the caller expects the type that the method returns.
 */
export function withoutEnvelope(interceptor: NestInterceptor): NestInterceptor {
  return {
    async intercept(context, next) {
      let inner: { result: unknown } | undefined;
      const output = await interceptor.intercept(context, {
        handle: () => next.handle().pipe(tap((result: unknown) => (inner = { result }))),
      });
      return output.pipe(
        map((outer: unknown) =>
          inner && wraps(outer, inner.result, ENVELOPE_DEPTH) ? inner.result : outer,
        ),
      );
    },
  };
}

function wraps(outer: unknown, result: unknown, depth: number): boolean {
  if (depth === 0 || !isObject(outer)) return false;
  if (result === undefined || result === null) return true;
  return Object.values(outer).some((value) => value === result || wraps(value, result, depth - 1));
}
