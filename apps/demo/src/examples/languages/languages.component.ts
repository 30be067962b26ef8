import {
  Action,
  action,
  type ActionOptions,
  Component,
  ExtComponent,
  type ExtConfig,
} from 'nestjs-ext-components';

const LANGUAGES = { en: 'English', de: 'Deutsch', es: 'Español' };

@Component({ translations: ['greeting'] })
export class Languages extends ExtComponent {
  override configure(config: ExtConfig): void {
    const links = Object.entries(LANGUAGES).map(([language, text]) => ({
      text,
      href: `?language=${language}#Languages`,
      hrefTarget: '_self',
      pressed: language === this.language,
    }));
    config.title = this.t('title');
    config.bodyPadding = 16;
    config.items = [{ xtype: 'datepicker' }];
    config.tbar = [action('greet'), '->', ...links];
  }

  @Action() greet(): ActionOptions {
    return { icon: 'comment-o' };
  }
}
