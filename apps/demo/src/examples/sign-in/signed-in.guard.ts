import {
  type CanActivate,
  type ExecutionContext,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import { parseCookie } from 'cookie';
import type { HttpRequest } from 'nestjs-ext-components';
import { Accounts } from './accounts.service.js';

export const SESSION_COOKIE = 'demo_session';

export function sessionIdOf({ headers }: HttpRequest): string {
  return parseCookie(headers.cookie ?? '')[SESSION_COOKIE] ?? '';
}

@Injectable()
export class SignedInGuard implements CanActivate {
  constructor(private readonly accounts: Accounts) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<HttpRequest>();
    request.user = this.accounts.find(sessionIdOf(request));
    if (!request.user) throw new UnauthorizedException('Sign in first.');
    return true;
  }
}
