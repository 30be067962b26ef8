import type { Observable } from 'rxjs';
import type { AnyComponent } from '../component/ext-component.js';

declare const notAnEndpoint: unique symbol;
declare const injected: unique symbol;

/**
 * The compiler cannot see decorators. So the return types of `@Action()` and `@Child()` methods
 * carry this mark, and every other public method counts as an endpoint.
 */
export interface NotAnEndpoint {
  readonly [notAnEndpoint]?: never;
}

/**
 * Marks a parameter that a decorator fills, so that the client class need not pass it.
 *
 * @example @Endpoint() save(@CurrentUser() user: Injected<User>, note: NoteDto) {}
 */
export type Injected<T> = T & { readonly [injected]?: never };

type IsAny<T> = 0 extends 1 & T ? true : false;
type Has<T, Mark> =
  IsAny<T> extends true
    ? false
    : [T] extends [never]
      ? false
      : Mark extends keyof NonNullable<T>
        ? [NonNullable<T>] extends [never]
          ? false
          : true
        : false;

type Sent<Parameters extends unknown[]> = Parameters extends [infer First, ...infer Rest]
  ? Has<First, typeof injected> extends true
    ? Sent<Rest>
    : [First, ...Sent<Rest>]
  : Parameters;

/** Passed on as it is, which also keeps the compiler from following a recursive type forever. */
type Json =
  null | undefined | boolean | number | string | readonly Json[] | { [key: string]: Json };

/** What JSON makes of a value. */
type Received<T> =
  IsAny<T> extends true
    ? T
    : T extends Json
      ? T
      : T extends { toJSON(): infer Converted }
        ? Converted
        : T extends bigint
          ? string
          : T extends readonly unknown[]
            ? { [Index in keyof T]: Received<T[Index]> }
            : T extends object
              ? {
                  [
                    Key in keyof T as T[Key] extends (...args: never[]) => unknown
                      ? IsAny<T[Key]> extends true
                        ? Key
                        : never
                      : Key
                  ]: Received<T[Key]>;
                }
              : T;

/** The names of a component's endpoints. */
export type EndpointName<Server> = keyof {
  [
    Name in keyof Server as Name extends keyof AnyComponent
      ? never
      : Server[Name] extends (...args: never[]) => infer Result
        ? Has<Awaited<Result>, typeof notAnEndpoint> extends true
          ? never
          : Name
        : never
  ]: unknown;
} &
  keyof Server;

/** What the caller of an endpoint method passes. */
export type EndpointArguments<Method> = Method extends (...args: infer Parameters) => unknown
  ? Sent<Parameters>
  : never;

/** What the caller of an endpoint method gets: its result after JSON, so a `Date` is a string. */
export type EndpointResult<Method> = Method extends (...args: never[]) => infer Result
  ? Received<Awaited<Result> extends Observable<infer Value> ? Value : Awaited<Result>>
  : never;
