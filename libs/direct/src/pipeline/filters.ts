import { type ExceptionFilter, type ExecutionContext, HttpException } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { FILTER_CATCH_EXCEPTIONS } from '@nestjs/common/constants.js';
import { codeForStatus } from '../errors/error-codes.js';
import { ExtError, messageOf } from '../errors/ext-error.js';
import type { CallResponse } from './call-response.js';
import { settle } from './interceptors.js';

/**
 * Hands an error to the last filter that catches it. What the filter returns becomes the call's
 * result. If it answers with a 4xx, as HTTP filters do, that becomes the call's error.
 */
export async function runFilters(
  filters: ExceptionFilter[],
  error: unknown,
  context: ExecutionContext,
  response: CallResponse,
): Promise<unknown> {
  const filter = filters.findLast((candidate) => catches(candidate, error));
  if (!filter) throw error;

  const returned = await settle(await filter.catch(error, context));
  const { status, body } = response;
  if (status === undefined && returned !== undefined && returned !== response.standIn) {
    return returned;
  }
  if (status === undefined || status < 400 || status >= 500) throw error;

  const isSameFailure = error instanceof HttpException && error.getStatus() === status;
  if (isSameFailure && (error instanceof ExtError || !messageOf(body))) throw error;
  throw new ExtError(codeForStatus(status), messageOf(body) ?? `The call failed with ${status}.`);
}

function catches(filter: ExceptionFilter, error: unknown): boolean {
  const types = (Reflect.getMetadata(FILTER_CATCH_EXCEPTIONS, filter.constructor) ?? []) as Type[];
  return types.length === 0 || types.some((type) => error instanceof type);
}
