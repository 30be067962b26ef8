// What this package's other libraries build on, as `#direct`. Applications cannot import it.
export { CallLog, type CallSubject } from './router/call-log.service.js';
export { DirectRouter } from './router/direct-router.service.js';
export type { CallHandler, DirectCall } from './router/direct-call.interface.js';
export { CallPipeline } from './pipeline/call-pipeline.service.js';
export type { MethodPipeline } from './pipeline/method-pipeline.js';
export type { ProviderPipeline } from './pipeline/provider-pipeline.js';
export { inheritMethodMetadata } from './pipeline/inherit-method-metadata.js';
export { validateDto } from './pipeline/validation.js';
export { requestParams, requestUser } from './http/requests.js';
export { fileReply } from './http/replies.js';
export { usualUserId } from './http/user-ids.service.js';
export { HttpRoutes } from './http/http-routes.service.js';
export type { HttpExchange, HttpReply } from './http/http.interface.js';
export { stringify } from './router/reply.js';
