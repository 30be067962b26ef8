import type { Operation, Values } from './ext.browser.js';

/** Why a store's operation failed. Its strings are text. */
export interface SaveFailure {
  code?: string;
  message: string;
  errors: Record<string, string[]>;
}

/** Reads the server's answer out of a failed `Ext.data.operation.Operation`, REST or Direct. */
export function failureOf(failed: object): SaveFailure {
  const operation = failed as Operation;
  const error = operation.getError() as string | { response?: { responseText?: string } } | null;
  const response = operation.getResponse();
  const text = ((typeof error === 'object' && error?.response) || response)?.responseText;

  let body = response?.result ?? {};
  try {
    if (text) body = JSON.parse(text) as Values;
  } catch {
    // A proxy's error page, for instance, which says nothing that a form could use.
  }
  const fallback = typeof error === 'string' ? error : 'The server could not be reached.';
  const message = body[operation.getProxy().getReader().getMessageProperty()] ?? fallback;
  return { code: body.code, message, errors: body.errors ?? {} } as SaveFailure;
}
