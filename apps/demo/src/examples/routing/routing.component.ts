import { Component, ExtComponent } from 'nestjs-ext-components';

@Component({
  defaults: {
    title: 'Planets',
    bodyPadding: 16,
    html: 'Pick a planet, and watch the address bar.',
    routes: { Routing: 'showNone', 'Routing/:planet': 'showPlanet' },
    tbar: ['Mercury', 'Venus', 'Mars'].map((text) => ({ text, handler: 'onPlanet' })),
  },
})
export class Routing extends ExtComponent {}
