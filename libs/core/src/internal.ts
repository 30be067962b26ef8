// What this package's other libraries build on, as `#core`. Applications cannot import it.
export { ComponentEngine } from './tree/component-engine.service.js';
export { fromWire } from './wire/codec.js';
export { RenderedComponent } from './wire/references.js';
export type {
  EndpointArguments,
  EndpointName,
  EndpointResult,
} from './endpoints/endpoint.types.js';
export type { HttpExchange } from '#direct';
