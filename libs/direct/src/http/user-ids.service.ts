import { Injectable } from '@nestjs/common';
import { DirectSettings } from '../direct-settings.js';
import type { HttpRequest } from './http.interface.js';
import { requestUser } from './requests.js';

/** Tells users apart, as the option `userId` says. */
@Injectable()
export class UserIds {
  /** @internal */
  constructor(private readonly settings: DirectSettings) {}

  /** Nothing if nobody is signed in. */
  of(request: HttpRequest): string | undefined {
    const { options } = this.settings;
    return options.userId ? options.userId(request)?.toString() : usualUserId(requestUser(request));
  }
}

export function usualUserId(user: unknown): string | undefined {
  if (user === undefined || user === null || user === false) return undefined;
  const { id, sub, userId, username } = user as Record<string, unknown>;
  const found = [user, id, sub, userId, username].find((value) =>
    ['string', 'number', 'bigint'].includes(typeof value),
  );
  if (found !== undefined) return (found as string | number | bigint).toString();
  // Carrying on would give all users one state, and let them use each other's pages.
  throw new Error(
    'request.user has no id, sub, userId or username. Give ExtComponentsModule the option "userId".',
  );
}
