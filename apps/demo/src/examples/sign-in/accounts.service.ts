import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';

export interface Account {
  username: string;
  role: 'manager' | 'clerk';
  /** Whose office a clerk works in. */
  bossId?: number;
}

declare module 'nestjs-ext-components' {
  interface ComponentUser {
    role?: Account['role'];
  }
}

const SALT = randomBytes(16);
const hash = (password: string): Promise<Buffer> =>
  promisify<string, Buffer, number, Buffer>(scrypt)(password, SALT, 32);

/** Two accounts and their sessions, in memory. A real application keeps both in a database. */
@Injectable()
export class Accounts {
  private readonly sessions = new LRUCache<string, Account>({ max: 1000, ttl: 8 * 60 * 60_000 });
  private readonly known: [Account, Promise<Buffer>][] = [
    [{ username: 'manager', role: 'manager' }, hash('ledger')],
    [{ username: 'clerk', role: 'clerk', bossId: 3 }, hash('inkwell')],
  ];

  /** Resolves to a new session's id, if the password is right. */
  async signIn(username: string, password: string): Promise<string | undefined> {
    const given = await hash(password);
    const [account, stored] = this.known.find(([each]) => each.username === username) ?? [];
    if (!account || !stored || !timingSafeEqual(given, await stored)) return undefined;
    const id = randomBytes(32).toString('base64url');
    this.sessions.set(id, account);
    return id;
  }

  find(sessionId: string): Account | undefined {
    return this.sessions.get(sessionId);
  }

  signOut(sessionId: string): void {
    this.sessions.delete(sessionId);
  }
}
