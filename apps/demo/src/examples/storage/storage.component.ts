import {
  Action,
  action,
  type ActionOptions,
  Component,
  ComponentSession,
  ComponentState,
  Endpoint,
  ExtComponent,
  type ExtConfig,
  type Html,
  html,
} from 'nestjs-ext-components';

interface Clicks {
  clicks: number;
}

@Component({ defaults: { title: 'Click counter', bodyPadding: 16, tbar: [action('click')] } })
export class Storage extends ExtComponent {
  constructor(
    private readonly session: ComponentSession<Clicks>,
    private readonly state: ComponentState<Clicks>,
  ) {
    super();
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    config.html = await this.report();
  }

  @Action() click(): ActionOptions {
    return { icon: 'plus', endpoint: 'count' };
  }

  @Endpoint() async count(): Promise<void> {
    for (const storage of [this.session, this.state]) {
      await storage.set('clicks', ((await storage.get('clicks')) ?? 0) + 1);
    }
    this.client.setHtml(await this.report());
  }

  private async report(): Promise<Html> {
    const here = (await this.session.get('clicks')) ?? 0;
    const ever = (await this.state.get('clicks')) ?? 0;
    return html`Clicks in the session: <b>${here}</b><br />Clicks in the state: <b>${ever}</b>`;
  }
}
