// Which emitter fires which.
import { SnowError } from '../error.ts';
import type { Emitter } from './emitter.ts';

export const childOf = ({ emitter }: Emitter['subEmitters'][number], parent: number): number =>
  emitter === 'auto' ? parent + 1 : emitter;

/** Returns the most generations that follow from a particle. It refuses a child that is not in the list, and a circle. */
export function checkSubEmitters(emitters: readonly Emitter[], path: string): number {
  const known = new Map<number, number>();
  /** `lineage` is the chain of emitters that leads to `parent`, itself included. */
  const generationsAfter = (parent: number, lineage: number[]): number => {
    const generationsVia = (subEmitter: Emitter['subEmitters'][number], at: number): number => {
      const child = childOf(subEmitter, parent);
      const refuse = (why: string): never => {
        throw new SnowError('invalid-option', `${path}[${parent}].subEmitters[${at}].emitter ${why}.`);
      };
      if (child >= emitters.length) refuse(`names ${path}[${child}], but the list has ${emitters.length}`);
      if (lineage.includes(child))
        refuse(`makes a circle: ${[...lineage.slice(lineage.indexOf(child)), child].join(' → ')}`);
      return 1 + generationsAfter(child, [...lineage, child]);
    };
    const generations =
      known.get(parent) ?? Math.max(0, ...(emitters[parent]?.subEmitters.map(generationsVia) ?? []));
    known.set(parent, generations);
    return generations;
  };
  return Math.max(0, ...emitters.map((_, index) => generationsAfter(index, [index])));
}

export function checkEmitters(emitters: readonly Emitter[], path: string): void {
  for (const [index, { id }] of emitters.entries()) {
    const first = emitters.findIndex((other) => other.id === id);
    if (id && first < index)
      throw new SnowError(
        'invalid-option',
        `${path}[${index}].id is ${JSON.stringify(id)}, and so is that of ${path}[${first}]. Give each its own.`,
      );
  }
  checkSubEmitters(emitters, path);
}
