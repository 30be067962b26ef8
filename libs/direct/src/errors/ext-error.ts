import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { HttpException, Logger } from '@nestjs/common';
import { codeForStatus, type ErrorCode, STATUS_BY_CODE } from './error-codes.js';

const logger = new Logger('ExtDirect');

/**
 * The one error type that reaches the browser. Its message and data are shown to the user.
 *
 * @example throw new ExtError('REJECTED', 'This order has already shipped.', { orderId });
 */
export class ExtError extends HttpException {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly data?: Record<string, unknown>,
  ) {
    super({ statusCode: STATUS_BY_CODE[code], code, message, data }, STATUS_BY_CODE[code]);
  }

  /** The refusal of whatever is over the option `limits.<limit>`, which is set to `value`. */
  static overLimit(subject: string, limit: string, value: number): ExtError {
    const message = `${subject} is over the limit of ${value} (limits.${limit}).`;
    return new ExtError('LIMIT_EXCEEDED', message, { limit, value });
  }

  /**
   * Turns anything thrown into an error that is safe to send. Nest's HTTP exceptions keep their
   * message; the rest is logged under an id, and the id is all that the result reveals.
   */
  static from(thrown: unknown): ExtError {
    if (thrown instanceof ExtError) return thrown;
    if (thrown instanceof HttpException) {
      const code = codeForStatus(thrown.getStatus());
      const message = messageOf(thrown.getResponse()) ?? thrown.message;
      if (code !== 'INTERNAL') return new ExtError(code, message);
    }
    const id = randomUUID();
    logger.error(`Unexpected error ${id}`, inspect(thrown));
    const error = new ExtError('INTERNAL', `Unexpected error on the server (${id}).`, { id });
    error.cause = thrown;
    return error;
  }
}

/** The message in an HTTP error body of Nest's usual shape. */
export function messageOf(body: unknown): string | undefined {
  const message = typeof body === 'object' && body && 'message' in body ? body.message : body;
  if (Array.isArray(message)) return message.join('; ');
  return typeof message === 'string' ? message : undefined;
}
