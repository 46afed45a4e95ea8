// Any valid options, drawn from the schema itself, with the ends of each range among them.
import { toJsonSchema } from '@valibot/to-json-schema';
import fc from 'fast-check';
import { isField } from '../../src/core/options/fields.ts';
import { schema } from '../../src/core/options/schema.ts';

function ofShape(shape) {
  const { minimum: min, maximum: max } = shape;
  if (shape.anyOf) return fc.oneof(...shape.anyOf.map(ofShape));
  if ('const' in shape || shape.enum) return fc.constantFrom(...(shape.enum ?? [shape.const]));
  if (shape.type === 'boolean') return fc.boolean();
  if (shape.type === 'string')
    return fc.nat(0xffffff).map((color) => `#${color.toString(16).padStart(6, '0')}`);
  if (shape.type === 'object')
    return fc.record(
      Object.fromEntries(Object.entries(shape.properties).map(([name, part]) => [name, ofShape(part)])),
      { noNullPrototype: true },
    );
  if (Array.isArray(shape.items)) return fc.tuple(...shape.items.map(ofShape));
  if (shape.items)
    return fc.array(ofShape(shape.items), { minLength: shape.minItems, maxLength: shape.maxItems });
  const even = fc.nat(1e6).map((share) => Math.min(min + (max - min) * (share / 1e6), max));
  const any = fc.oneof(fc.constantFrom(min, max), even, fc.double({ min, max, noNaN: true }));
  return any.map((value) => (shape.type === 'integer' ? Math.round(value) : value) + 0);
}

function ofNode(node) {
  if (!isField(node)) {
    const parts = Object.entries(node).map(([name, part]) => [name, ofNode(part)]);
    return fc.record(Object.fromEntries(parts), { requiredKeys: [], noNullPrototype: true });
  }
  if (node.control.kind === 'list') return fc.array(ofNode(node.control.item), { maxLength: 3 });
  const values = ofShape(toJsonSchema(node.schema, { ignoreActions: ['check'] }));
  return node.expects.includes('smaller first')
    ? values.map((value) => value.toSorted?.((a, b) => a - b) ?? value)
    : values;
}

/** A sub-emitter must name another, and make no circle. */
function withRightSubEmitters({ emitters, ...options }) {
  const mended = ({ subEmitters = [], ...emitter }, index) => ({
    ...emitter,
    subEmitters: index + 1 < emitters.length ? subEmitters.map((one) => ({ ...one, emitter: 'auto' })) : [],
  });
  return emitters ? { ...options, emitters: emitters.map(mended) } : options;
}

export const anyOptions = ofNode(schema).map(withRightSubEmitters);
