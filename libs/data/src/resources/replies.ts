import type { ExtError } from 'nestjs-ext-components/direct';
import type { Page } from '../read/query.interface.js';
import { DEFAULT_ENVELOPE, type Envelope } from './ext-data-options.js';

/** The bodies that Ext's readers take, over REST and Direct alike. */
export class Replies {
  constructor(readonly envelope: Envelope = DEFAULT_ENVELOPE) {}

  success(data: unknown): object {
    return { [this.envelope.success]: true, [this.envelope.root]: data };
  }

  page(page: unknown): object {
    const { rows, total, ...rest } = page as Page;
    return {
      [this.envelope.success]: true,
      [this.envelope.total]: total,
      ...rest,
      [this.envelope.root]: rows,
    };
  }

  failure({ code, message, data }: ExtError): object {
    return {
      [this.envelope.success]: false,
      [this.envelope.message]: message,
      code,
      errors: {},
      ...data,
    };
  }
}
