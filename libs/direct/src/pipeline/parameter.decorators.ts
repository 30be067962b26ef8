import { Body, type PipeTransform, type Type } from '@nestjs/common';

type Pipe = PipeTransform | Type<PipeTransform>;

/** Passed as a built-in decorator's `data`, to tell our decorators from Nest's. */
export const NEXT_ARGUMENT = '\0argument';
export const CALL_METADATA = '\0metadata';

/**
 * Runs pipes on one argument of the call. An argument that needs none needs no decorator.
 *
 * @example open(@Arg(ParseUUIDPipe) id: string) {}
 */
export function Arg(...pipes: Pipe[]): ParameterDecorator {
  return Body(NEXT_ARGUMENT, ...pipes);
}

/** Injects the call's Ext Direct `metadata`, validated like an argument. */
export function DirectMetadata(...pipes: Pipe[]): ParameterDecorator {
  return Body(CALL_METADATA, ...pipes);
}
