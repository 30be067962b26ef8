import { Injectable, SetMetadata } from '@nestjs/common';
import { SCOPE_OPTIONS_METADATA } from '@nestjs/common/constants.js';
import { inheritMethodMetadata } from '../pipeline/inherit-method-metadata.js';

export const DIRECT_ACTION = 'ext-direct:action';
export const DIRECT_METHOD = 'ext-direct:method';
export const DIRECT_POLL = 'ext-direct:poll';

/** What `@DirectMethod()` takes. */
export interface DirectMethodOptions {
  /** The name on the wire. The method's own by default. */
  name?: string;
  /** The number of ordered arguments. Taken from the signature by default. */
  len?: number;
  /** Takes one object of named arguments, with these keys, instead of ordered ones. */
  params?: string[];
  /** With `params`: `false` lets other keys through as well. */
  strict?: boolean;
  /** The metadata that calls may carry, ordered or named. Read it with `@DirectMetadata()`. */
  metadata?: { len: number } | { params: string[]; strict?: boolean };
  /** Takes a form post: its fields as one object, its files through `@UploadedFile()`. */
  formHandler?: boolean;
  /** `false` has the browser send each call at once and alone. */
  batched?: boolean;
  /** The method changes nothing, so a resent call may run again and none is recorded. */
  readOnly?: boolean;
}

/** What a polled method returns a list of. The browser fires `name` on `Ext.direct.Manager`. */
export interface DirectEvent {
  name: string;
  data?: unknown;
}

/** Names the action under which a provider's methods are published; dots make namespaces. */
export function DirectAction(name?: string): ClassDecorator {
  return (target) => {
    Reflect.defineMetadata(DIRECT_ACTION, name, target);
    inheritMethodMetadata(target);
    if (!Reflect.hasMetadata(SCOPE_OPTIONS_METADATA, target)) Injectable()(target);
  };
}

/**
 * Publishes a provider's method over Ext Direct.
 *
 * @example
 * @DirectAction()
 * export class Calculator {
 *   @DirectMethod() add(a: number, b: number) { return a + b; }
 * }
 */
export function DirectMethod(options: DirectMethodOptions = {}): MethodDecorator {
  return SetMetadata(DIRECT_METHOD, options);
}

/** Serves a method's events to a polling provider, at `/ext/api/poll/<action>/<name>`. */
export function DirectPoll(options: { name?: string } = {}): MethodDecorator {
  return SetMetadata(DIRECT_POLL, options);
}
