import type { Rule } from '@angular-devkit/schematics';
import { namesOf, type Options, Project } from './project.js';

export function component(options: Options): Rule {
  return (tree) => new Project(tree, options).writeComponent('component', namesOf(options.name));
}
