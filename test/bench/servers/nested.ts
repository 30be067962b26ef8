import { UseGuards } from '@nestjs/common';
import {
  Child,
  child,
  Component,
  ComponentSession,
  Endpoint,
  ExtComponent,
} from 'nestjs-ext-components';
import { SignedIn } from './orders.js';

@Component()
class Leaf extends ExtComponent {
  constructor(private readonly session: ComponentSession<any>) {
    super();
  }

  @Endpoint() async remember(greeting: string) {
    await this.session.set('greeting', greeting);
  }

  @Endpoint({ readOnly: true }) async greet(name: string) {
    return { greeting: `${await this.session.get('greeting')}, ${name}` };
  }

  /** The same, but recorded as any call that may write. */
  @Endpoint() greetOnce(name: string) {
    return this.greet(name);
  }
}

@Component({ defaults: { items: [child('leaf')] } })
class Branch extends ExtComponent {
  @Child(() => Leaf) leaf() {
    return {};
  }
}

/** With `crowd`, there are 1,000 further components, and 100 of them stand in the root's layout. */
export function nestedComponents(crowd: boolean) {
  const others = Array.from({ length: crowd ? 1000 : 0 }, (_, index) => {
    @Component({ name: `Other${index}`, defaults: { title: `Other ${index}` } })
    class Other extends ExtComponent {}
    return Other;
  });
  const siblings = others.slice(0, 100).map((type, index) => ({ type, name: `sibling${index}` }));

  class Root extends ExtComponent {
    @Child(() => Branch) branch() {
      return {};
    }
  }
  for (const { type, name } of siblings) {
    Root.prototype[name] = () => ({});
    Child(() => type)(Root.prototype, name, Object.getOwnPropertyDescriptor(Root.prototype, name));
  }
  UseGuards(SignedIn)(Root);
  Component({ defaults: { items: [...siblings.map(({ name }) => child(name)), child('branch')] } })(
    Root,
  );
  return [Root, Branch, Leaf, ...others];
}
