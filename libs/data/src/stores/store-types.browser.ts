import { Ext, type ExtRecord, prototypeOf, type Values } from './ext.browser.js';

interface Request {
  setParam(name: string, value: string): void;
}

interface JsonWriter {
  write(request: Request): Request;
  getRecordData(record: ExtRecord, operation?: { isDestroyOperation?: boolean }): Values;
}

interface DirectAddress {
  url: string;
  action: string;
  methods: object[];
}

const NAMESPACE = 'ExtData.remote';

function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export function defineStoreTypes(): void {
  // With `_key` as the id, a column named `id` is an ordinary one, and a natural key can be typed in.
  Ext.define('ExtData.Row', { extend: 'Ext.data.Model', idProperty: '_key' });
  defineValidators();
  defineWriter();
  defineDirectProxy();
}

function defineValidators(): void {
  Ext.define('ExtData.UnlessNull', {
    extend: 'Ext.data.validator.Validator',
    alias: 'data.validator.unlessNull',
    validate(this: { validator: object }, value: unknown, record: unknown): unknown {
      return (
        value === null ||
        value === undefined ||
        Ext.Factory.dataValidator(this.validator).validate(value, record)
      );
    },
  });
  Ext.define('ExtData.Pattern', {
    extend: 'Ext.data.validator.Validator',
    alias: 'data.validator.pattern',
    message: 'Is in the wrong format',
    validate(this: { source: string; flags?: string; message: string }, value: string): unknown {
      return new RegExp(this.source, this.flags).test(value) || this.message;
    },
  });
}

/** Sends each changed field with the value from which it started, so that conflicts show. */
function defineWriter(): void {
  const inherited = prototypeOf<JsonWriter>('Ext.data.writer.Json');
  Ext.define('ExtData.Writer', {
    extend: 'Ext.data.writer.Json',
    alias: 'writer.rows',

    write(this: JsonWriter, request: Request): Request {
      // Lets the server recognise a REST request that the browser has sent again.
      request.setParam('_request', randomId());
      return inherited.write.call(this, request);
    },

    getRecordData(
      this: JsonWriter,
      record: ExtRecord,
      operation?: { isDestroyOperation?: boolean },
    ): Values {
      const { _key, ...given } = inherited.getRecordData.call(this, record, operation);
      const values: Values = {};
      const was: Values = {};
      for (const [name, value] of Object.entries(given)) {
        // Anything else that is on the record, such as a nested row, belongs to the client.
        const field = record.getField(name);
        if (!field) continue;
        // An emptied editor gives '', which only a text can hold.
        values[name] = value === '' && field.kind !== 'text' ? null : value;
        if (!field.readable || !record.modified || !(name in record.modified)) continue;
        const earlier = record.modified[name] ?? null;
        was[name] = field.serialize ? field.serialize(earlier, record) : earlier;
      }
      if (record.phantom) return values;
      return operation?.isDestroyOperation ? { _key } : { _key, ...values, _was: was };
    },
  });
}

/** A Direct proxy that registers its own provider, so that a page needs no API descriptor. */
function defineDirectProxy(): void {
  const inherited = prototypeOf<{ constructor: (config: object) => void }>('Ext.data.proxy.Direct');
  const registered = new Set<string>();
  const headers = { 'X-Ext-Page': randomId() };

  Ext.define('ExtData.DirectProxy', {
    extend: 'Ext.data.proxy.Direct',
    alias: 'proxy.rows-direct',
    constructor: function (this: object, { url, action, methods, ...config }: DirectAddress): void {
      if (!registered.has(action)) {
        registered.add(action);
        Ext.direct.Manager.addProvider({
          type: 'remoting',
          url,
          headers,
          namespace: NAMESPACE,
          maxRetries: 0,
          actions: { [action]: methods },
        });
      }
      const method = (name: string): string => `${NAMESPACE}.${action}.${name}`;
      const api = {
        read: method('list'),
        create: method('create'),
        update: method('update'),
        destroy: method('destroy'),
      };
      inherited.constructor.call(this, { ...config, api });
    },
  });
}
