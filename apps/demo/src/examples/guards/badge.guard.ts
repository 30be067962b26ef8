import {
  type CanActivate,
  type ExecutionContext,
  ForbiddenException,
  Injectable,
} from '@nestjs/common';
import type { HttpRequest } from 'nestjs-ext-components';

/** An ordinary HTTP guard. It shows where a check goes; anyone can send this header. */
@Injectable()
export class BadgeGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    if (context.switchToHttp().getRequest<HttpRequest>().headers['x-badge']) return true;
    throw new ForbiddenException('No entry without a badge.');
  }
}
