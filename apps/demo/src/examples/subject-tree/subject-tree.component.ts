import { Component } from 'nestjs-ext-components';
import { Tree, type TreeOptions } from 'nestjs-ext-components/widgets';
import { Subject } from '../library/subject.entity.js';

const OPTIONS: TreeOptions<Subject> = { model: Subject, dragAndDrop: true, position: 'position' };

@Component({ defaults: OPTIONS })
export class SubjectTree extends Tree<Subject> {}
