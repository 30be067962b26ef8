import type { HttpExchange } from '../http/http.interface.js';

import type { CallSubject } from './call-log.service.js';

/** An uploaded file, in Multer's shape, so that Nest's file pipes accept it. */
export interface DirectFile {
  fieldname: string;
  originalname: string;
  mimetype: string;
  size: number;
  buffer: Buffer;
}

/** One call out of a request, its envelope checked. */
export interface DirectCall {
  tid: number | string;
  action: string;
  method: string;
  data: unknown;
  metadata?: unknown;
  /** Present, if only as an empty list, when the call was posted as a form. */
  files?: DirectFile[];
}

/** What the router runs for one action and method. */
export interface CallHandler {
  /** The call changes nothing, so a resent one may run again and none is recorded. */
  readOnly?: boolean;
  /** The page that made the call, when the call itself proves it. Records are kept per page. */
  pageOf?(call: DirectCall, http: HttpExchange): Promise<string>;
  /** Its entry in the API descriptor, such as `{ len: 1 }`. Without this it is not listed. */
  describe?(): object;
  run(call: DirectCall, http: HttpExchange, subject: CallSubject): Promise<unknown>;
}
