// What this package's other libraries build on, as `#data`. Applications cannot import it.
export { RestProtocol } from './resources/rest-protocol.js';
