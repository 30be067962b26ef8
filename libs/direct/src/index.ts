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
export { UserIds } from './http/user-ids.service.js';
export type { HttpRequest, HttpResponse } from './http/http.interface.js';
