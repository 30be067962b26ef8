// What generated store configurations need in the browser. Import it in a client class, or load
// `/ext/data/client.js` after Ext JS.
import { defineStoreForm } from './stores/store-form.browser.js';
import { defineStoreTypes } from './stores/store-types.browser.js';
import { Ext } from './stores/ext.browser.js';
import { failureOf } from './stores/failure.browser.js';

export { failureOf };
export type { SaveFailure } from './stores/failure.browser.js';
export type { StoreForm } from './stores/store-form.browser.js';

// Each client class that imports this has a copy of it.
if (!Ext.ClassManager.get('ExtData.Row')) {
  Ext.USE_NATIVE_JSON = true;
  defineStoreTypes();
  defineStoreForm();
  Object.assign(Reflect.get(globalThis, 'ExtData') as object, { failureOf });
}
