import {
  Action,
  action,
  type ActionOptions,
  Component,
  ExtComponent,
  type ExtConfig,
} from 'nestjs-ext-components';

@Component({
  defaults: { title: 'Document', bodyPadding: 16, html: 'Lock the document, then open the menu.' },
})
export class Actions extends ExtComponent<{ mayDelete?: boolean }> {
  override configure(config: ExtConfig): void {
    const menu = [action('save'), action('printPreview'), action('delete')];
    config.tbar = [action('save'), action('lock'), '->', { text: 'More', icon: 'bars', menu }];
    config.tools = [{ type: 'help', handler: 'onHelp' }];
  }

  @Action() save(): ActionOptions {
    return { icon: 'floppy-o', tooltip: 'Save the document' };
  }

  @Action() lock(): ActionOptions {
    return { icon: 'lock', enableToggle: true };
  }

  @Action() printPreview(): ActionOptions {
    return { icon: 'print', disabled: true };
  }

  @Action() delete(): ActionOptions {
    return { icon: 'trash', excluded: !this.options.mayDelete };
  }
}
