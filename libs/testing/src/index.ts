export { ComponentDriver } from './component-driver.js';
export type { RenderOptions } from './component-driver.js';
export type { CallOutcome, TestComponent, TestStorage } from './test-component.js';
export type { Visitor } from './test-browser.js';
