import { Injectable, type OnModuleInit, StreamableFile } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components/direct';
import { CallLog, CallPipeline, fileReply, HttpRoutes } from '#direct';
import { ComponentEngine } from '../tree/component-engine.service.js';
import { DOWNLOAD_PATH } from '../wire/protocol.js';
import { readCallRequest } from '../wire/requests.js';

/** Runs the endpoints that answer with a file, which has no place in a batch. */
@Injectable()
export class Downloads implements OnModuleInit {
  constructor(
    private readonly engine: ComponentEngine,
    private readonly log: CallLog,
    private readonly pipeline: CallPipeline,
    private readonly routes: HttpRoutes,
  ) {}

  onModuleInit(): void {
    this.routes.write('post', DOWNLOAD_PATH, async (http) => {
      await this.pipeline.guardRequest(http);
      const request = readCallRequest({ data: await this.routes.readJson(http.request) });
      const subject = { name: request.endpoint };
      const { value } = await this.log.record(subject, () =>
        this.engine.call(request, http, { readOnly: true, subject }),
      );
      if (value instanceof StreamableFile) return fileReply(value);
      throw new ExtError(
        'BAD_REQUEST',
        `The endpoint "${request.endpoint}" gives no StreamableFile.`,
      );
    });
  }
}
