import type { INestApplicationContext } from '@nestjs/common';
import type { AnyComponent, ComponentClass, ExtComponent, ExtConfig } from 'nestjs-ext-components';
import { ComponentEngine, fromWire, type RenderedComponent } from '#core';
import { TestBrowser, throughJson, type Visitor } from './test-browser.js';
import { TestComponent } from './test-component.js';

/** Who opens the page, and with which options. */
export interface RenderOptions<C extends AnyComponent = ExtComponent> extends Visitor {
  options?: ExtConfig & Partial<C['options']>;
  /** The name on the page, which keys the component's state. Made from the class's by default. */
  name?: string;
  language?: string;
}

/**
 * Stands in for one browser, so that components can be tested without one, and without HTTP.
 *
 * @example
 * const driver = await ComponentDriver.create(await Test.createTestingModule({ … }).compile());
 * const page = await driver.render(BossesAndClerks, { user: { id: 7 } });
 * const { calls } = await page.call('selectBoss', { id: 1 });
 * expect(await page.session.get('bossId')).toBe(1);
 */
export class ComponentDriver {
  private readonly browser = new TestBrowser();

  private constructor(private readonly engine: ComponentEngine) {}

  /** Takes a compiled testing module or an application, and initialises it. */
  static async create(module: INestApplicationContext): Promise<ComponentDriver> {
    await module.init();
    return new ComponentDriver(module.get(ComponentEngine, { strict: false }));
  }

  /** Opens a page with the component as its root. Each page is like another tab. */
  async render<C extends AnyComponent>(
    component: ComponentClass<C>,
    { user, headers, ...root }: RenderOptions<C> = {},
  ): Promise<TestComponent<C>> {
    const { engine, browser } = this;
    const visitor = { user, headers };
    const page = throughJson(
      await engine.render({ ...root, component }, browser.exchange(visitor)),
    );
    const rendered = fromWire(page.component) as RenderedComponent;
    return new TestComponent(
      { engine, browser, visitor, token: page.token },
      { name: page.name, rendered },
    );
  }
}
