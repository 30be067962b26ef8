import type { ExecutionContext, Type } from '@nestjs/common';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { HttpExchange } from '../http/http.interface.js';
import { CallResponse } from './call-response.js';
import { declaredEnhancers, type Enhancers, instancesOf } from './enhancers.js';
import { runFilters } from './filters.js';
import { executionContext, type Handler, runGuards } from './guards.js';
import { runInterceptors, settle, withoutEnvelope } from './interceptors.js';
import { type CallInput, Parameters } from './parameters.js';

export interface Invocation extends CallInput {
  http: HttpExchange;
  /** Provides `this`. It is asked once the global guards and those of the class have agreed. */
  receiver(): object | Promise<object>;
  /** Surrounds the method itself, inside all guards, interceptors and pipes. */
  around?(args: unknown[], proceed: () => Promise<unknown>): Promise<unknown>;
}

/** Runs one method as Nest runs a controller's: guards, interceptors, pipes and filters. */
export class MethodPipeline {
  readonly parameters: Parameters;
  private readonly handler: Handler;
  private readonly subject: string;
  private readonly outerGuards: Enhancers['guards'];
  private readonly enhancers: Enhancers;

  constructor(
    provider: InstanceWrapper,
    private readonly type: Type,
    name: string,
    global: Enhancers,
    ofClass: Enhancers,
  ) {
    this.handler = Reflect.get(type.prototype as object, name) as Handler;
    this.subject = `${type.name}.${name}`;
    this.parameters = new Parameters(provider, type, this.handler, name, this.subject);

    const own = declaredEnhancers(provider, this.handler);
    const globalInterceptors = global.interceptors.map<Enhancers['interceptors'][number]>(
      (source) => async (request) => withoutEnvelope(await source(request)),
    );
    this.outerGuards = [...global.guards, ...ofClass.guards];
    this.enhancers = {
      guards: own.guards,
      interceptors: [...globalInterceptors, ...ofClass.interceptors, ...own.interceptors],
      pipes: [...global.pipes, ...ofClass.pipes, ...own.pipes],
      filters: [...global.filters, ...ofClass.filters, ...own.filters],
    };
  }

  async run(invocation: Invocation): Promise<unknown> {
    const { request } = invocation.http;
    const response = new CallResponse(invocation.http.response);
    const context = executionContext(
      { request, response: response.standIn },
      this.type,
      this.handler,
    );
    try {
      await runGuards(this.outerGuards, context, this.subject);
      const receiver = await invocation.receiver();
      await runGuards(this.enhancers.guards, context, this.subject);

      const invoke = (): Promise<unknown> => this.invoke(receiver, invocation, context);
      if (this.enhancers.interceptors.length === 0) return await invoke();
      const interceptors = await instancesOf(this.enhancers.interceptors, request);
      return await runInterceptors(interceptors, context, receiver, invoke);
    } catch (error) {
      return runFilters(
        await instancesOf(this.enhancers.filters, request),
        error,
        context,
        response,
      );
    }
  }

  private async invoke(
    receiver: object,
    invocation: Invocation,
    context: ExecutionContext,
  ): Promise<unknown> {
    const args = await this.parameters.resolve(invocation, context, this.enhancers.pipes);
    const proceed = async (): Promise<unknown> => settle(await this.handler.apply(receiver, args));
    return invocation.around ? invocation.around(args, proceed) : proceed();
  }
}
