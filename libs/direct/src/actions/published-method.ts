import { ExtError } from '../errors/ext-error.js';
import type { HttpExchange } from '../http/http.interface.js';
import type { MethodPipeline } from '../pipeline/method-pipeline.js';
import type { Source } from '../pipeline/request-scope.js';
import type { CallHandler, DirectCall } from '../router/direct-call.interface.js';
import { isObject } from '../router/envelope.js';
import type { DirectMethodOptions } from './direct.decorators.js';

/** A `@DirectMethod()`: describes itself, and holds calls to that description. */
export class PublishedMethod implements CallHandler {
  readonly readOnly?: boolean;

  constructor(
    readonly action: string,
    readonly name: string,
    private readonly options: DirectMethodOptions,
    private readonly pipeline: MethodPipeline,
    private readonly source: Source<object>,
  ) {
    this.readOnly = options.readOnly;
    if (
      [options.len !== undefined, options.params, options.formHandler].filter(Boolean).length > 1
    ) {
      throw new Error(`${action}.${name} may have only one of len, params and formHandler.`);
    }
  }

  describe(): Record<string, unknown> {
    const { params, strict, formHandler, metadata, batched } = this.options;
    const shape = formHandler ? { formHandler } : params ? { params, strict } : { len: this.len };
    return { ...shape, metadata, batched };
  }

  async run(call: DirectCall, http: HttpExchange): Promise<unknown> {
    const args = this.argumentsOf(call);
    const { metadata, files } = call;
    const receiver = (): object | Promise<object> => this.source(http.request);
    try {
      return await this.pipeline.run({ http, args, metadata, files, receiver });
    } catch (error) {
      // Ext's forms mark their fields from a result of this shape, and not from an exception.
      if (files && error instanceof ExtError && error.data?.errors) {
        return { success: false, message: error.message, errors: error.data.errors };
      }
      throw error;
    }
  }

  private get len(): number {
    return this.options.len ?? this.pipeline.parameters.arity;
  }

  private argumentsOf({ data, files }: DirectCall): unknown[] {
    const { formHandler, params, strict } = this.options;
    if (formHandler && !files) throw this.refusal('takes a form post');
    if (!formHandler && files) throw this.refusal('does not take a form post');
    if (formHandler) return this.pipeline.parameters.arity > 0 ? [data] : [];
    if (params) return [this.namedArguments(data ?? {}, strict === false ? undefined : params)];

    const args = data ?? [];
    if (!Array.isArray(args)) throw this.refusal('takes its arguments as an array');
    const required = Math.min(this.len, this.pipeline.parameters.required);
    if (args.length < required || args.length > this.len) {
      throw this.refusal(`takes ${this.len} argument(s), but got ${args.length}`);
    }
    return args;
  }

  private namedArguments(data: unknown, allowed?: string[]): object {
    if (!isObject(data)) throw this.refusal('takes its arguments as an object');
    const unknown = allowed && Object.keys(data).find((key) => !allowed.includes(key));
    if (unknown !== undefined) throw this.refusal(`has no argument "${unknown}"`);
    return data;
  }

  private refusal(reason: string): ExtError {
    return new ExtError('INVALID_INPUT', `${this.action}.${this.name} ${reason}.`);
  }
}
