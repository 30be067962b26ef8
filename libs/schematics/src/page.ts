import { posix } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { namesOf, type Options, Project } from './project.js';

/** The name is that of a component, beside which the controller goes. */
export function page(options: Options): Rule {
  return (tree) => {
    const project = new Project(tree, options);
    const names = namesOf(options.name);
    const component = project.fileOf(names.className);
    const folder = posix.dirname(component);
    const file = `${folder}/${names.stem}.controller.ts`;
    project.write(file, 'page', { ...names, componentImport: project.importOf(component, folder) });
    project.register('controllers', `${names.className}Controller`, file);
  };
}
