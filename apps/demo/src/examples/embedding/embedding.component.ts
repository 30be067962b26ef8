import { Component, ExtComponent, html } from 'nestjs-ext-components';

/** Only a frame for the gallery. The example is the controller and its page. */
@Component({
  defaults: {
    html: html`<iframe src="/embedding" title="A page with embedded components" style="border: 0; width: 100%; height: 100%"></iframe>`,
  },
})
export class Embedding extends ExtComponent {}
