import {
  type ArgumentMetadata,
  type ExecutionContext,
  type PipeTransform,
  type Type,
  ValidationPipe,
} from '@nestjs/common';
import { PARAMTYPES_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import { RouteParamsFactory } from '@nestjs/core/router/route-params-factory.js';
import { ExtError } from '../errors/ext-error.js';
import type { HttpRequest } from '../http/http.interface.js';
import type { DirectFile } from '../router/direct-call.interface.js';
import { isObject } from '../router/envelope.js';
import { enhancerSources, instancesOf } from './enhancers.js';
import type { Handler } from './guards.js';
import { CALL_METADATA, NEXT_ARGUMENT } from './parameter.decorators.js';
import type { Source } from './request-scope.js';
import { checkPrimitive, isDto, validateDto } from './validation.js';

/** What the caller sent. */
export interface CallInput {
  args: readonly unknown[];
  metadata?: unknown;
  files?: DirectFile[];
}

/** What a parameter decorator recorded. */
interface Declaration {
  kind: RouteParamtypes;
  index: number;
  data?: string;
  pipes?: object[];
  factory?: (data: unknown, context: ExecutionContext) => unknown;
}

interface Parameter {
  read(input: CallInput, context: ExecutionContext): unknown;
  metadata: ArgumentMetadata;
  pipes: Source<PipeTransform>[];
  /** How errors name it. Only what the caller sends has one, and only that is validated. */
  label?: string;
}

const routeParams = new RouteParamsFactory();

/** Fills a method's parameters: undecorated ones take the call's arguments, in order. */
export class Parameters {
  /** How many arguments the caller sends. */
  arity = 0;
  /** How many of them come before the first default value. */
  required = 0;
  private readonly list: Parameter[] = [];
  private readonly mayHaveRest: boolean;

  constructor(
    provider: InstanceWrapper,
    type: Type,
    handler: Handler,
    name: string,
    private readonly subject: string,
  ) {
    const prototype = type.prototype as object;
    const types = (Reflect.getMetadata(PARAMTYPES_METADATA, prototype, name) ?? []) as Type[];
    const declarations = declarationsOf(type, name);
    const count = Math.max(types.length, handler.length);

    for (let index = 0; index < count; index++) {
      const declaration = declarations.get(index);
      const pipes = enhancerSources<PipeTransform>(provider, declaration?.pipes ?? []);
      this.list.push({ ...this.describe(declaration, types[index]), pipes });
      if (index < handler.length) this.required = this.arity;
    }
    // A rest parameter cannot be told from one with a default value, which ignores the surplus.
    this.mayHaveRest = handler.length < count && !declarations.has(count - 1);
  }

  async resolve(
    input: CallInput,
    context: ExecutionContext,
    sharedPipes: Source<PipeTransform>[],
  ): Promise<unknown[]> {
    const { args } = input;
    if (args.length > this.arity && !this.mayHaveRest) {
      const message = `${this.subject} takes ${this.arity} argument(s), but got ${args.length}.`;
      throw new ExtError('INVALID_INPUT', message);
    }

    const request = context.getArgByIndex<HttpRequest>(0);
    const values: unknown[] = [];
    for (const [index, parameter] of this.list.entries()) {
      const pipes = await instancesOf([...sharedPipes, ...parameter.pipes], request);
      const isRest = this.mayHaveRest && index === this.list.length - 1;
      const inputs = isRest ? args.slice(this.arity - 1) : [await parameter.read(input, context)];
      for (const value of inputs) values.push(await transform(parameter, value, pipes));
    }
    return values;
  }

  private describe(declaration?: Declaration, metatype?: Type): Omit<Parameter, 'pipes'> {
    const { kind = RouteParamtypes.BODY, factory } = declaration ?? {};
    const data = declaration ? declaration.data : NEXT_ARGUMENT;

    if (factory || kind !== RouteParamtypes.BODY) {
      return {
        metadata: { type: 'custom', metatype, data },
        read: (input, context) =>
          factory ? factory(data, context) : readBuiltIn(kind, data, input, context),
      };
    }
    const metadata: ArgumentMetadata = { type: 'body', metatype };
    if (data === CALL_METADATA) {
      return {
        metadata,
        label: `The metadata of ${this.subject}`,
        read: (input) => input.metadata,
      };
    }
    if (data === NEXT_ARGUMENT || data === undefined) {
      const position = this.arity++;
      const label = `Argument ${position + 1} of ${this.subject}`;
      return { metadata, label, read: ({ args }) => args[position] };
    }
    // @Body('key') reads from the first argument, which for a form or named call is the body.
    this.arity ||= 1;
    return {
      metadata: { ...metadata, data },
      label: `"${data}" of ${this.subject}`,
      read: ({ args: [body] }) =>
        isObject(body) && Object.hasOwn(body, data) ? body[data] : undefined,
    };
  }
}

function declarationsOf(type: Type, name: string): Map<number, Declaration> {
  const recorded = (Reflect.getMetadata(ROUTE_ARGS_METADATA, type, name) ?? {}) as Record<
    string,
    Omit<Declaration, 'kind'>
  >;
  return new Map(
    Object.entries(recorded).map(([key, entry]) => [
      entry.index,
      { ...entry, kind: Number.parseInt(key, 10) },
    ]),
  );
}

function readBuiltIn(
  kind: RouteParamtypes,
  data: string | undefined,
  { files = [] }: CallInput,
  context: ExecutionContext,
): unknown {
  if (kind === RouteParamtypes.FILES) return files;
  if (kind === RouteParamtypes.FILE) return files.find((file) => !data || file.fieldname === data);
  const [req, res, next] = context.getArgs<[Record<string, unknown>, unknown, () => void]>();
  return routeParams.exchangeKeyForValue(kind, data as string, { req, res, next });
}

/** Runs the pipes, then checks the result against the declared type unless a pipe has. */
async function transform(
  { metadata, label }: Parameter,
  input: unknown,
  pipes: PipeTransform[],
): Promise<unknown> {
  const { metatype } = metadata;
  const dto = label && isDto(metatype) ? metatype : undefined;
  let value = input;

  for (const pipe of pipes) {
    try {
      value = await pipe.transform(value, metadata);
    } catch (error) {
      // The application's pipe has a format of its own; forms need the messages by field.
      if (dto && pipe instanceof ValidationPipe) await validateDto(dto, input ?? {}, 'drop');
      throw error;
    }
  }
  if (!dto) return label ? checkPrimitive(metatype, value, label) : value;
  const isChecked = value instanceof dto || pipes.some((pipe) => pipe instanceof ValidationPipe);
  return isChecked ? value : validateDto(dto, value ?? {});
}
