import type { Type } from '@nestjs/common';
import type { ContextId, ModuleRef } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { HttpExchange, HttpRequest } from '../http/http.interface.js';
import { CallResponse } from './call-response.js';
import { declaredEnhancers, type Enhancers, instancesOf } from './enhancers.js';
import { runFilters } from './filters.js';
import { executionContext, runGuards } from './guards.js';
import { MethodPipeline } from './method-pipeline.js';
import { contextIdOf, moduleRefOf } from './request-scope.js';

/** The handler that guards see when a class is entered without a method being called. */
function enter(): void {}

/** The enhancers of one provider class, and the module in which they were resolved. */
export class ProviderPipeline {
  readonly moduleRef: ModuleRef;
  private readonly own: Enhancers;
  private readonly guards: Enhancers['guards'];

  constructor(
    private readonly provider: InstanceWrapper,
    private readonly type: Type,
    private readonly global: Enhancers,
  ) {
    this.moduleRef = moduleRefOf(provider);
    this.own = declaredEnhancers(provider, type);
    this.guards = [...global.guards, ...this.own.guards];
  }

  method(name: string): MethodPipeline {
    return new MethodPipeline(this.provider, this.type, name, this.global, this.own);
  }

  contextId(request: HttpRequest): ContextId {
    return contextIdOf(request, this.moduleRef);
  }

  /** Runs the global guards and those of the class, for a request that a controller answers. */
  guardRequest(http: HttpExchange): Promise<void> {
    return runGuards(this.guards, executionContext(http, this.type, enter), this.type.name);
  }

  /** The same within a call, where filters may translate a refusal but cannot overturn it. */
  async guardCall({ request, response: real }: HttpExchange): Promise<void> {
    if (this.guards.length === 0) return;
    const response = new CallResponse(real);
    const context = executionContext({ request, response: response.standIn }, this.type, enter);
    try {
      await runGuards(this.guards, context, this.type.name);
    } catch (error) {
      const filters = await instancesOf([...this.global.filters, ...this.own.filters], request);
      await runFilters(filters, error, context, response);
      throw error;
    }
  }
}
