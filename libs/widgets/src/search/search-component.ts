import { Action, type ActionOptions, Component } from 'nestjs-ext-components';
import type { Model } from 'nestjs-ext-components/data';
import { fieldNames } from '../model/attribute-names.js';
import { ModelComponent } from '../model/model-component.js';
import type { AnyRules } from '../model/model-options.interface.js';
import type { Usage } from '../model/records.js';

/** The key of the conditions that were saved last, in the state of a builder or a panel. */
export const LAST_QUERY = 'lastQuery';

/** What the query builder and the single panel of conditions share. */
@Component({
  name: 'ExtWidgets.Search',
  abstract: true,
  translations: ['search.attribute', 'search.remove'],
})
export abstract class SearchComponent<
  Entity,
  Options extends object,
  Client,
> extends ModelComponent<Entity, Options, Client, object> {
  @Action() search(): ActionOptions {
    return { icon: 'search' };
  }

  @Action() clear(): ActionOptions {
    return { icon: 'times' };
  }

  @Action() reset(): ActionOptions {
    return { icon: 'eraser' };
  }

  protected override usage(model: Model, rules: AnyRules): Usage {
    return { shown: [], queried: fieldNames(model, rules) };
  }
}
