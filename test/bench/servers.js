import { spawn } from 'node:child_process';

const PROGRAMS = {
  floor: ['test/bench/servers/floor.js'],
  adminjs: [
    'adminjs.js',
    { cwd: 'test/bench/tools', env: { ADMIN_JS_TMP_DIR: 'node_modules/adminjs-bundle' } },
  ],
  controller: ['dist/bench/controller.js'],
  ours: ['dist/bench/ours.js'],
  crowded: ['dist/bench/ours.js', { env: { CROWD: 'yes' } }],
  redis: [
    'dist/bench/ours.js',
    { env: { REDIS: process.env.REDIS_URL ?? 'redis://127.0.0.1:6379' } },
  ],
};

const children = [];
process.on('exit', () => children.forEach((child) => child.kill()));

/** Resolves to the URL that it prints. */
export function start(args, { cwd, env } = {}) {
  const child = spawn(process.execPath, ['--expose-gc', ...args], {
    cwd,
    env: { ...process.env, NODE_ENV: 'production', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.push(child);
  return new Promise((resolve, reject) => {
    child.stdout.on(
      'data',
      (text) =>
        /^http:/m.test(text) &&
        resolve({ url: /^http:\S+/m.exec(text)[0], pid: child.pid, stop: () => child.kill() }),
    );
    child.on('exit', () => reject(new Error(`${args[0]} has ended.`)));
  });
}

/** Each contender has a process of its own, started when it is first needed. */
export class Servers {
  #started = new Map();

  constructor(database) {
    this.database = database;
  }

  async url(name) {
    if (!this.#started.has(name)) this.#started.set(name, await this.fresh(name));
    return this.#started.get(name).url;
  }

  fresh(name) {
    const [main, { cwd, env } = {}] = PROGRAMS[name];
    return start([main], { cwd, env: { DATABASE: this.database, ...env } });
  }
}
