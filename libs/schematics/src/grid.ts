import type { Rule } from '@angular-devkit/schematics';
import { namesOf, type Options, Project } from './project.js';

/** The name is that of an entity: `book` gives `BookGrid`. */
export function grid(options: Options): Rule {
  return (tree) => {
    const project = new Project(tree, options);
    const { className: entity, stem } = namesOf(options.name);
    const names = namesOf(`${stem}-grid`);
    const folder = project.folderFor(names);
    project.writeComponent('grid', names, {
      entity,
      entityImport: project.importOf(project.fileOf(entity), folder),
      moduleImport: options.spec && project.importOf(project.fileOf('AppModule'), folder),
    });
    project.importOnce(
      folder,
      'ExtWidgetsModule',
      'nestjs-ext-components/widgets',
      '',
      /\b(ExtWidgets|AutoCrud)Module\b/,
    );
  };
}
