// The JSON Schema for scene files, derived from the options.
import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import { SLOTS } from '../core/files/hints.ts';
import { startFields } from '../core/files/scene.ts';
import { type Field, type Group, isField } from '../core/options/fields.ts';
import { schema } from '../core/options/schema.ts';

const FILES: JsonSchema = {
  description:
    'The files in the same zip, as the arguments of a load for each. They replace all that are loaded.',
  type: 'array',
  items: {
    type: 'object',
    properties: {
      slot: { enum: SLOTS.filter((slot) => slot !== 'scene') },
      paths: { type: 'array', items: { type: 'string' }, minItems: 1 },
      hints: { type: 'object' },
    },
    required: ['slot', 'paths'],
    additionalProperties: false,
  },
};

function ofField(field: Field): JsonSchema {
  // JSON Schema cannot say that one end of a range is the smaller, so the description does.
  const { $schema: _draft, ...shape } = toJsonSchema(field.schema, { ignoreActions: ['check'] });
  const { control } = field;
  return {
    description: `${field.description}. Must be ${field.expects}.`,
    ...shape,
    ...(control.kind === 'list' && { items: ofGroup(control.item) }),
    default: field.default as JsonSchema['default'],
  };
}

function ofGroup(group: Group): JsonSchema {
  const properties = Object.entries(group).map(([name, node]) => [
    name,
    isField(node) ? ofField(node) : ofGroup(node),
  ]);
  return { type: 'object', properties: Object.fromEntries(properties), additionalProperties: false };
}

export function sceneJsonSchema(): JsonSchema {
  const options = ofGroup(schema);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'webgpu-snow scene',
    ...options,
    properties: {
      $schema: { type: 'string' },
      version: { const: 1 },
      ...options.properties,
      start: ofGroup(startFields),
      files: FILES,
    },
    required: ['version'],
  };
}
