import { ValidationPipe } from '@nestjs/common';
import { Grid } from 'nestjs-ext-components/widgets';
import { PLATFORMS } from '../support/app.js';
import { useScreens } from '../support/widgets.js';

describe.each(PLATFORMS)(
  'on %s, under a strict global pipe and without body parsers',
  (platform) => {
    const ui = useScreens({
      platform,
      bodyParser: false,
      schema: ['CREATE TABLE paper (id INTEGER PRIMARY KEY, title VARCHAR(20), scan BLOB)'],
      configure: (app) =>
        app.useGlobalPipes(
          new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }),
        ),
    });

    it('a grid reads, uploads and deletes', async () => {
      const grid = await ui.show(Grid, { table: 'paper' });
      await grid.press('Add');
      await grid.window.type('title', 'Scanned');
      const chooser = grid.page.waitForEvent('filechooser');
      await grid.window.press('Choose file…');
      await (
        await chooser
      ).setFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('Hello') });
      await grid.window.sees(/^a\.txt/);
      await grid.window.press('OK');
      expect(await ui.db.texts('scan', 'paper')).toEqual(['Hello']);
      await grid.select('Scanned');
      await grid.press('Delete');
      await grid.answer('Yes');
      await grid.sees('There are no rows.');
    });
  },
);
