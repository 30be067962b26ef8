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
import { Column, Entity, EntityManager, PrimaryColumn } from 'typeorm';
import { StaffGrid } from '../../apps/demo/src/examples/bosses-and-clerks/staff-grid.component.js';
import { startApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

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
        this.server.selectArtist({ id: artist.id }),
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
  @Child(() => StaffGrid) artists() {
    return {
      bufferedRenderer: false,
      columns: [{ text: 'Artist', dataIndex: 'name', flex: 1 }],
      rows: () => this.manager.find(Artist),
    };
  }
  @Child(() => StaffGrid) async albums() {
    const artistId = await this.session.get('artistId');
    return {
      title: 'Albums',
      columns: [{ text: 'Title', dataIndex: 'title', flex: 1 }],
      rows: async () =>
        artistId ? this.manager.find(Album, { where: { artistId }, order: { title: 'ASC' } }) : [],
    };
  }
  @Endpoint() async selectArtist({ id }: ArtistChoice) {
    const artist = await this.manager.findOneByOrFail(Artist, { id });
    await this.session.set('artistId', id);
    await (await this.child('albums')).refresh();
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
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database,
      readonly: true,
      entities: [Artist, Album],
    }),
  ];
  const tab = await browser.open(
    await startApp({ imports, providers: [Discography, StaffGrid] }),
    'Discography',
  );
  const albums = () => tab.page.locator('#discography__albums .x-grid-cell').allInnerTexts();

  await tab.click('Iron Maiden');
  await tab.sees('Albums of Iron Maiden');
  expect(await albums()).toHaveLength(21);
  expect(await albums()).toEqual(
    expect.arrayContaining(['A Matter of Life and Death', 'Powerslave', 'Virtual XI']),
  );
  expect(tab.batches).toHaveLength(1);

  await tab.click('Chico Science & Nação Zumbi');
  await tab.sees('Albums of Chico Science & Nação Zumbi');
  expect(await albums()).toEqual(['Afrociberdelia', 'Da Lama Ao Caos']);
});
