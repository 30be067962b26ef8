import { Action, type ActionOptions, Component, Endpoint, ExtPlugin } from 'nestjs-ext-components';

@Component()
export class ServerClock extends ExtPlugin<{ timeZone: string }> {
  @Action() showTime(): ActionOptions {
    return { icon: 'clock-o', endpoint: 'tellTime' };
  }

  @Endpoint({ readOnly: true }) tellTime(): void {
    const { timeZone } = this.options;
    const time = new Date().toLocaleTimeString(this.language, { timeZone });
    this.client.parent().setTitle(`It is ${time} in ${timeZone}`);
  }
}
