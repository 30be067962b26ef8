import {
  Action,
  type ActionOptions,
  Child,
  child,
  type ChildOptions,
  Component,
} from 'nestjs-ext-components';
import { Window } from '../layout/window.component.js';
import type { FormWindowClient } from './form-window.client.js';
import { Form } from './form.component.js';

/** A modal window around a form. OK saves and closes it. */
@Component({
  name: 'ExtWidgets.FormWindow',
  serverOnly: ['form'],
  defaults: {
    modal: true,
    constrain: true,
    constrainHeader: false,
    width: 560,
    items: [child('content')],
    buttons: ['ok', 'cancel'],
  },
})
export class FormWindow extends Window<{ form?: ChildOptions }, FormWindowClient> {
  @Action() ok(): ActionOptions {
    return { tooltip: '' };
  }

  @Action() cancel(): ActionOptions {
    return { tooltip: '' };
  }

  @Child(() => Form) content(): ChildOptions {
    return { bbar: null, ...(this.config.form as ChildOptions) };
  }
}
