// What client classes import. In the browser this module is the page's runtime itself.
export { ClientComponent } from './component/client-component.browser.js';
export type { ClientApi } from './component/client-component.browser.js';
export type { LoadOptions } from './children/load-child.browser.js';
export { saveFile } from './endpoints/downloads.browser.js';
export { EndpointError } from './endpoints/endpoint-error.browser.js';
export type { Endpoints } from './endpoints/endpoints.browser.js';
export type { Notification, NotifyOptions } from './notifications/notifications.browser.js';
export { ExtComponents } from './page/ext-components.browser.js';
export { escapeHtml, Html, html } from './text/html.js';
export { action, clientMethod } from './wire/references.js';
export { Ext } from './extjs/ext.browser.js';
