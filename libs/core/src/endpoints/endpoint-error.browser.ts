import type { ErrorCode } from 'nestjs-ext-components/direct';

/** A failed call: the server's `ExtError`, or `NETWORK` or `TIMEOUT` when no answer came. */
export class EndpointError extends Error {
  override readonly name = 'EndpointError';

  constructor(
    readonly code: ErrorCode | 'NETWORK',
    message: string,
    readonly data?: Record<string, unknown>,
  ) {
    super(message);
  }
}
