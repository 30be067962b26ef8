import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IsInt } from 'class-validator';
import {
  Child,
  child,
  Component,
  ComponentSession,
  Endpoint,
  ExtComponent,
} from 'nestjs-ext-components';
import { ExtWidgetsModule, Grid } from 'nestjs-ext-components/widgets';
import { Column, Entity, EntityManager, PrimaryColumn } from 'typeorm';
import { startApp } from '../support/app.js';
import { eventually, useBrowser } from '../support/browser.js';

@Entity('Artist')
class Artist {
  @PrimaryColumn({ name: 'ArtistId' }) id: number;
  @Column({ name: 'Name' }) name: string;
}

@Entity('Album')
class Album {
  @PrimaryColumn({ name: 'AlbumId' }) id: number;
  @Column({ name: 'Title' }) title: string;
  @Column({ name: 'ArtistId' }) artistId: number;
}

class ArtistChoice {
  @IsInt() id: number;
}

@Component({
  defaults: {
    layout: 'border',
    items: [
      child('artists', { region: 'west', width: 400 }),
      child('albums', { region: 'center' }),
    ],
  },
  clientMembers: {
    afterConstruct() {
      this.relative('artists').on('select', (_model, artist) =>
        this.server.selectArtist({ id: artist.get('id') }),
      );
    },
  },
})
class Discography extends ExtComponent {
  constructor(
    private readonly manager: EntityManager,
    private readonly session: ComponentSession,
  ) {
    super();
  }
  @Child(() => Grid) artists() {
    return { model: Artist, columns: ['name'], bufferedRenderer: false, paging: 'none' };
  }
  @Child(() => Grid) async albums() {
    return {
      model: Album,
      columns: ['title'],
      order: [{ property: 'title' }],
      scope: { artistId: await this.session.get('artistId') },
    };
  }
  @Endpoint() async selectArtist({ id }: ArtistChoice) {
    const artist = await this.manager.findOneByOrFail(Artist, { id });
    await this.session.set('artistId', id);
    this.client.child<Grid>('albums').reload();
    this.client.child('albums').setTitle(`Albums of ${artist.name}`);
  }
}

const browser = useBrowser();
const folder = mkdtempSync(join(tmpdir(), 'chinook-'));
afterAll(() => rmSync(folder, { recursive: true }));

it('lists the albums of the artist who is clicked', async () => {
  if (!process.env.SAMPLE_DATABASES)
    throw new Error('Set SAMPLE_DATABASES to a folder that holds chinook/chinook.sqlite.');
  const database = join(folder, 'chinook.sqlite');
  copyFileSync(join(process.env.SAMPLE_DATABASES, 'chinook/chinook.sqlite'), database);
  const imports = [
    ExtWidgetsModule,
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database,
      readonly: true,
      entities: [Artist, Album],
    }),
  ];
  const tab = await browser.open(
    await startApp({ imports, providers: [Discography] }),
    'Discography',
  );
  const albums = () => tab.page.locator('#discography__albums .x-grid-cell').allInnerTexts();

  await tab.click('Iron Maiden');
  await tab.sees('Albums of Iron Maiden');
  await eventually(async () => expect(await albums()).toHaveLength(21));
  expect(await albums()).toEqual(
    expect.arrayContaining(['A Matter of Life and Death', 'Powerslave', 'Virtual XI']),
  );

  await tab.click('Chico Science & Nação Zumbi');
  await tab.sees('Albums of Chico Science & Nação Zumbi');
  await eventually(async () =>
    expect(await albums()).toEqual(['Afrociberdelia', 'Da Lama Ao Caos']),
  );
});
