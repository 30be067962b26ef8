import { Injectable, type OnModuleInit } from '@nestjs/common';
import { ExtError } from '../errors/ext-error.js';
import { HttpRoutes } from '../http/http-routes.service.js';
import type { HttpExchange } from '../http/http.interface.js';
import { uncachedReply } from '../http/replies.js';
import { mediaTypeOf, readBody } from '../http/request-body.js';
import { CallPipeline } from '../pipeline/call-pipeline.service.js';
import { DirectRouter } from './direct-router.service.js';
import { readFormPost } from './form-post.js';
import { exceptionReply } from './reply.js';

/** The HTTP side of the router: takes JSON, form posts and uploads. */
@Injectable()
export class RouterRoute implements OnModuleInit {
  constructor(
    private readonly routes: HttpRoutes,
    private readonly router: DirectRouter,
    private readonly pipeline: CallPipeline,
  ) {}

  onModuleInit(): void {
    this.routes.write('post', this.router.path, async (http) => {
      await this.pipeline.guardRequest(http);
      return uncachedReply(await this.answer(http));
    });
  }

  private async answer(http: HttpExchange): Promise<string> {
    const { limits } = this.router;
    const type = mediaTypeOf(http.request);
    if (type === 'application/json') {
      return this.router.answerJson(await readBody(http.request, limits.bodyBytes), http);
    }
    if (type === 'application/x-www-form-urlencoded' || type === 'multipart/form-data') {
      const { envelope, page, refusal } = await readFormPost(http.request, limits);
      return refusal ? exceptionReply(envelope, refusal) : this.router.answer(envelope, http, page);
    }
    throw new ExtError('BAD_REQUEST', `The Content-Type must be JSON or a form, not "${type}".`);
  }
}
