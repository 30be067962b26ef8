/** Every way a call can fail, with the HTTP status it has outside a batch. */
export const STATUS_BY_CODE = {
  BAD_REQUEST: 400,
  INVALID_INPUT: 400,
  INVALID_TOKEN: 400,
  UNAUTHENTICATED: 401,
  SESSION_EXPIRED: 401,
  FORBIDDEN: 403,
  CROSS_SITE: 403,
  NOT_FOUND: 404,
  UNKNOWN_METHOD: 404,
  UNKNOWN_CHILD: 404,
  TIMEOUT: 408,
  CONFLICT: 409,
  OUTCOME_UNKNOWN: 409,
  LIMIT_EXCEEDED: 413,
  REJECTED: 422,
  INTERNAL: 500,
  UNAVAILABLE: 503,
} as const;

/** The closed list of error codes. */
export type ErrorCode = keyof typeof STATUS_BY_CODE;

const CODE_BY_STATUS: Partial<Record<number, ErrorCode>> = {
  400: 'INVALID_INPUT',
  401: 'UNAUTHENTICATED',
  403: 'FORBIDDEN',
  404: 'NOT_FOUND',
  408: 'TIMEOUT',
  409: 'CONFLICT',
  413: 'LIMIT_EXCEEDED',
  429: 'LIMIT_EXCEEDED',
  503: 'UNAVAILABLE',
};

export function codeForStatus(status: number): ErrorCode {
  return CODE_BY_STATUS[status] ?? (status < 500 ? 'REJECTED' : 'INTERNAL');
}
