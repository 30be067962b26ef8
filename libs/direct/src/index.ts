export { DirectModule } from './direct.module.js';
export type { DirectLimits, DirectOptions } from './direct-options.interface.js';

export { DirectAction, DirectMethod, DirectPoll } from './actions/direct.decorators.js';
export type { DirectEvent, DirectMethodOptions } from './actions/direct.decorators.js';
export { Arg, DirectMetadata } from './pipeline/parameter.decorators.js';
export type { DirectFile } from './router/direct-call.interface.js';

export { ExtError } from './errors/ext-error.js';
export type { ErrorCode } from './errors/error-codes.js';

export { MemoryStore } from './storage/memory-store.js';
export type { KeyValueStore, WriteOptions } from './storage/key-value-store.interface.js';

// For libraries that put calls and routes of their own on the same wire.
export { DirectRouter } from './router/direct-router.service.js';
export type { CallHandler, DirectCall } from './router/direct-call.interface.js';
export { CallPipeline } from './pipeline/call-pipeline.service.js';
export type { MethodPipeline } from './pipeline/method-pipeline.js';
export type { ProviderPipeline } from './pipeline/provider-pipeline.js';
export { inheritMethodMetadata } from './pipeline/inherit-method-metadata.js';
export { validateDto } from './pipeline/validation.js';
export { requestParams, requestUser } from './http/requests.js';
export { fileReply } from './http/replies.js';
export { UserIds, usualUserId } from './http/user-ids.service.js';
export { HttpRoutes } from './http/http-routes.service.js';
export type { HttpExchange, HttpReply, HttpRequest, HttpResponse } from './http/http.interface.js';
