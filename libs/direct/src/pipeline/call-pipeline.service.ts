import { type CanActivate, Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { ApplicationConfig, DiscoveryService, ModuleRef } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import { DirectSettings } from '../direct-settings.js';
import type { HttpExchange } from '../http/http.interface.js';
import { globalEnhancers } from './enhancers.js';
import { executionContext, runGuards } from './guards.js';
import { ProviderPipeline } from './provider-pipeline.js';
import { type Source, sourceOf } from './request-scope.js';

/** The class and the handler that the module's own guards see. */
class ExtRoutes {}
function request(): void {}

/**
 * Applies Nest's guards, interceptors, pipes and filters to calls.
 *
 * Nest's `ExternalContextCreator` does the same job for a fixed instance. It cannot serve an
 * instance that is built per call, after the guards; nor can it tell global interceptors from
 * local ones; and it skips, without a word, a guard that it does not find.
 */
@Injectable()
export class CallPipeline implements OnModuleInit {
  private moduleGuards: Source<CanActivate>[] = [];

  constructor(
    private readonly application: ApplicationConfig,
    private readonly discovery: DiscoveryService,
    private readonly moduleRef: ModuleRef,
    private readonly settings: DirectSettings,
  ) {}

  async onModuleInit(): Promise<void> {
    const { guards = [] } = this.settings.options;
    this.moduleGuards = await Promise.all(guards.map((guard) => this.moduleGuard(guard)));
  }

  /** Resolves the enhancers of a provider. Call it from `onModuleInit` or later. */
  prepare(provider: InstanceWrapper, type: Type): ProviderPipeline {
    return new ProviderPipeline(provider, type, globalEnhancers(this.application));
  }

  /** Runs the guards given in the module's options. */
  guardRequest(http: HttpExchange): Promise<void> {
    const context = executionContext(http, ExtRoutes, request);
    return runGuards(this.moduleGuards, context, 'this application');
  }

  private async moduleGuard(guard: CanActivate | Type<CanActivate>): Promise<Source<CanActivate>> {
    if (typeof guard !== 'function') return () => guard;
    const provider = this.discovery.getProviders().find(({ token }) => token === guard);
    if (provider) return sourceOf(provider as InstanceWrapper<CanActivate>);
    const instance = await this.moduleRef.create(guard);
    return () => instance;
  }
}
