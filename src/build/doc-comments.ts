import { type Group, isField } from '../core/options/fields.ts';
import { isTree } from '../core/options/merge.ts';
import { valueAt } from '../core/options/resolve.ts';

const PROPERTY = /^( +)(\w+): /;
const INDENT = 4;

/** Puts each option's description above it in the declarations of its schema, where editors show it. */
export function withDocComments(declarations: string, group: Group): string {
  const path: string[] = [];
  return declarations.replace(new RegExp(PROPERTY, 'gm'), (property, indent: string, name: string) => {
    // Keeps the names of the enclosing properties, and puts this one after them.
    path.splice(indent.length / INDENT - 1, Infinity, name);
    const node = valueAt(group, path.join('.'));
    if (!isTree(node) || !isField(node as Group)) return property;
    return `${indent}/** ${node.description}. Must be ${node.expects}. */\n${property}`;
  });
}
