import { parseArgs } from 'node:util';
import { isLoopback } from './access.js';

export const HELP = `An admin UI for a database. It never creates or alters a table.

Usage: ext-autocrud <database> [options]

  <database>        A SQLite file, or a postgres:// or mysql:// URL such as
                    postgres://user:password@localhost:5432/shop

Options:
  --port N          3000 by default; 0 takes any free one
  --host H          127.0.0.1 by default. Any address but loopback needs EXT_AUTOCRUD_AUTH.
  --config FILE     Settings in YAML or JSON; see below
  --entities GLOB   Compiled TypeORM entity files to use instead of the database's catalog
  --read-only       Allows no write, whatever the settings say
  --help            Shows this text

Environment:
  EXT_AUTOCRUD_AUTH   name:password, which browsers and scripts must then give (HTTP Basic).
                      Beyond a trusted network, put HTTPS in front of it.

It needs the packages typeorm and extjs-gpl (or the setting extjsUrl), and the driver:
better-sqlite3, pg or mysql2.

Settings, all optional:
  path: autocrud
  live: false                     # true shows other people's changes as they happen
  history: false                  # true records changes for undo; it needs the table ext_history
  sites:
    default:
      deleteAllowed: false        # also create-, update-, export- and importAllowed; at any level
      frontEnd: full              # or browse, for pages without JavaScript
      databases:
        shop:                     # its name, or the file's without the extension
          tables:
            audit_log: { hidden: true }
            customer:
              columns: [name, city]
              headings: { name: Customer }
              exclude: [password_hash]
              displayName: name

Addresses:
  /autocrud/<db>/<table>          and /browse after it, without JavaScript
  /autocrud/<db>/<table>/rows     GET and POST; with /<key> GET, PUT and DELETE
  /autocrud/<db>/<table>/export   GET, with ?format=csv, xlsx or json
  /autocrud/<db>/<table>/import   POST, with such a file as the body`;

export interface Command {
  database: string;
  port: number;
  host: string;
  config?: string;
  entities?: string;
  readOnly?: boolean;
  /** `name:password` */
  credentials?: string;
}

const TEXT = { type: 'string' } as const;

export function readCommand(args: string[], environment: NodeJS.ProcessEnv): Command | 'help' {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      port: TEXT,
      host: TEXT,
      config: TEXT,
      entities: TEXT,
      'read-only': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const {
    help,
    port = '3000',
    host = '127.0.0.1',
    config,
    entities,
    'read-only': readOnly,
  } = values;
  if (help) return 'help';

  const [database, surplus] = positionals;
  const credentials = environment.EXT_AUTOCRUD_AUTH || undefined;
  if (!database)
    throw new Error(
      'Name a database: a SQLite file, or a postgres:// or mysql:// URL. See --help.',
    );
  if (surplus !== undefined)
    throw new Error('Name one database only, and put a pattern after --entities in quotes.');
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
    throw new Error(`--port must be a number from 0 to 65535, not "${port}".`);
  if (credentials !== undefined && !/^[^:]+:.+$/s.test(credentials))
    throw new Error('EXT_AUTOCRUD_AUTH must be name:password.');
  if (!isLoopback(host) && !credentials)
    throw new Error(
      `On "${host}" others could reach the database. Set EXT_AUTOCRUD_AUTH to name:password.`,
    );
  return { database, port: Number(port), host, config, entities, readOnly, credentials };
}
