import { Component, ExtComponent } from 'nestjs-ext-components';

const THEMES = ['triton', 'neptune', 'crisp', 'classic', 'gray'];

// The demo's controller hands `?theme=` to `ExtPages.send`. For a whole application, give the
// module the option `extjs: { theme }`.
@Component({
  defaults: {
    title: 'Pick a theme',
    bodyPadding: 16,
    layout: { type: 'vbox' },
    defaults: {
      xtype: 'button',
      icon: 'paint-brush',
      hrefTarget: '_self',
      width: 140,
      margin: '0 0 8 0',
    },
    items: THEMES.map((theme) => ({ text: theme, href: `?theme=${theme}#Themes` })),
  },
})
export class Themes extends ExtComponent {}
