import { type CanActivate, type ExecutionContext, ForbiddenException } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import type { Type } from '@nestjs/common';
import { isObservable, lastValueFrom } from 'rxjs';
import type { HttpExchange, HttpRequest } from '../http/http.interface.js';
import type { Source } from './request-scope.js';

export type Handler = (...args: unknown[]) => unknown;

/** An HTTP context, so that enhancers written for controllers work unchanged. */
export function executionContext(
  http: HttpExchange,
  type: Type,
  handler: Handler,
): ExecutionContext {
  return new ExecutionContextHost([http.request, http.response, () => undefined], type, handler);
}

export async function runGuards(
  guards: Source<CanActivate>[],
  context: ExecutionContext,
  subject: string,
): Promise<void> {
  for (const source of guards) {
    const guard = await source(context.getArgByIndex<HttpRequest>(0));
    const verdict = await guard.canActivate(context);
    const isAllowed = isObservable(verdict) ? await lastValueFrom(verdict) : verdict;
    if (!isAllowed) throw new ForbiddenException(`You may not use ${subject}.`);
  }
}
