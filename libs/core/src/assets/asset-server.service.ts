import { Injectable, type OnModuleInit } from '@nestjs/common';
import { ExtError, type HttpRequest } from 'nestjs-ext-components/direct';
import { HttpRoutes } from '#direct';
import { Asset, contentHash } from './asset.js';

/** Where the browser finds a file: at a route of ours, or at a URL that the user gave. */
export type AssetLocation = { route: string } | { url: string };

/** Serves the files made at start-up, each at a URL that holds the hash of its content. */
@Injectable()
export class AssetServer implements OnModuleInit {
  private readonly assets = new Map<string, Asset>();

  constructor(private readonly routes: HttpRoutes) {}

  onModuleInit(): void {
    this.routes.get('assets/*', ({ request }) => {
      const key = /[^/]*\/[^/]*$/.exec(pathOf(request))?.[0] ?? '';
      const asset = this.assets.get(key);
      if (!asset) throw new ExtError('NOT_FOUND', `There is no asset ${key}.`);
      return asset.reply(request);
    });
  }

  add(fileName: string, content: string | Buffer, sourceMap?: string): AssetLocation {
    const name = fileName.replace(/[^\w.-]/g, '_');
    const key = `${contentHash(content, sourceMap ?? '')}/${name}`;
    const body = sourceMap ? `${content.toString()}//# sourceMappingURL=${name}.map\n` : content;
    this.assets.set(key, new Asset(name, Buffer.from(body)));
    if (sourceMap) this.assets.set(`${key}.map`, new Asset('map.json', Buffer.from(sourceMap)));
    return { route: `assets/${key}` };
  }

  urlOf(location: AssetLocation, request: HttpRequest): string {
    return 'url' in location ? location.url : this.routes.url(request, location.route);
  }
}

export function pathOf({ url = '' }: HttpRequest): string {
  return url.replace(/\?.*/s, '');
}
