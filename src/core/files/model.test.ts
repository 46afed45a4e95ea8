import { NodeIO } from '@gltf-transform/core';
import { EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { STL } from '../../../e2e/support/formats.ts';
import { boxGltf, CUBE_OBJ, savings, utf8 } from '../../../e2e/support/samples.ts';
import { cross, dot, subtract } from '../math.ts';
import { decodeModel } from './model.ts';
import { boundsOf } from './placing.ts';

const file = (content, name = 'thing') => ({
  bytes: typeof content === 'string' ? utf8(content) : content,
  name,
});
const read = (content, ...others) => decodeModel([...others, file(content)], () => {});

/** Each triangle's normal by its winding, as long as twice its area; and the normal of its first corner. */
function facesOf([{ positions, normals, indices }]) {
  const at = (values, corner) => [...values.subarray(3 * indices[corner], 3 * indices[corner] + 3)];
  return Array.from({ length: indices.length / 3 }, (_, face) => {
    const [a, b, c] = [0, 1, 2].map((corner) => at(positions, 3 * face + corner));
    return { a, area: cross(subtract(b, a), subtract(c, a)), normal: at(normals, 3 * face) };
  });
}

function expectBox(model, volume) {
  const faces = facesOf(model);
  expect(faces).toHaveLength(12);
  expect(faces.reduce((sum, { a, area }) => sum + dot(a, area) / 6, 0)).toBeCloseTo(volume, 2);
  for (const { area, normal } of faces) expect(dot(area, normal) / Math.hypot(...area)).toBeCloseTo(1, 3);
}

test('an OBJ of quads with negative indices gets sharp, outward normals, however it was saved', async () => {
  const clean = await read(CUBE_OBJ);
  expectBox(clean, 1);
  for (const bytes of [
    ...savings(CUBE_OBJ),
    CUBE_OBJ.toUpperCase().replaceAll(' ', '\t '),
    CUBE_OBJ.replaceAll(' -', ' \\\n-'),
  ]) {
    expect(await read(bytes)).toEqual(clean);
  }
});

test.each(['1 2 3 4 5 6', '6 5 4 3 2 1'])('the concave polygon %s is filled, and no more', async (face) => {
  const faces = facesOf(await read(`v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\nf ${face}`));
  expect(faces.reduce((sum, { area }) => sum + Math.abs(area[2]) / 2, 0)).toBe(3);
  expect(faces.every(({ area }) => area[2] > 0 === face.startsWith('1'))).toBe(true);
});

test('an OBJ takes its colours from its library, and is plain without it', async () => {
  const obj = `mtllib C:\\art\\My Paint.mtl\nusemtl red\n${CUBE_OBJ}`;
  expect((await read(obj, file('newmtl red\r\nKd 1 0 0', 'my paint.MTL')))[0].material.color).toEqual([
    1, 0, 0,
  ]);
  expect((await read(obj))[0].material.color[1]).toBeGreaterThan(0.3);
});

test.each([undefined, 'meshopt', 'draco'])(
  'a GLB with compression %s keeps its transforms and its colour',
  async (compression) => {
    const model = await read(await boxGltf({ compression }));
    expectBox(model, 8);
    const { low, size } = await boundsOf(model, () => {});
    expect([...low, ...size].map((metres) => Math.round(100 * metres) / 100 + 0)).toEqual([
      -2, 5, 0, 2, 1, 4,
    ]);
    expect(model[0].material.color).toEqual([1, 0, 0]);
  },
);

test('a glTF finds its buffer among the files given, and names it if it is absent', async () => {
  const { json, resources } = await boxGltf({ binary: false });
  expectBox(await read(JSON.stringify(json), file(Object.values(resources)[0], 'box data.bin')), 8);
  await expect(read(JSON.stringify(json))).rejects.toThrow('thing needs the file parts/box data.bin');
});

test('a wrong or oversized model is refused with its cause', async () => {
  const { json } = await boxGltf({ binary: false });
  const gltf = (patch) => JSON.stringify({ ...json, ...patch });
  const chain = Array.from({ length: 300 }, (_, at) => ({ children: [at + 1] }));
  const refusals = [
    ['v 0 0 0\nv 1,5 0 0', 'invalid-file', 'on line 2: "1,5 0 0" must be 3 numbers'],
    ['v 0 0 0\n\nf 1 1 9', 'invalid-file', 'on line 3: the face names "9"'],
    ['v 0 0 0', 'invalid-file', 'has no triangles'],
    ['v 0 0 0\nf 1 1 1', 'invalid-file', 'has no size'],
    ['Kaydara FBX Binary', 'invalid-file', 'is an FBX model, which cannot be read here. Convert it to GLB'],
    [STL.text.replace('4.5', 'x'), 'invalid-file', 'on line 13'],
    ['solid stl', 'invalid-file', 'is not a model'],
    [`v 0 0 0\n${'f \n'.repeat(2_000_001)}`, 'limit', '2,000,001 triangles'],
    [gltf({ asset: { version: '1.0' } }), 'invalid-file', 'glTF of version 1.0'],
    [
      gltf({ extensionsRequired: ['EXT_structural_metadata'] }),
      'invalid-file',
      'extension EXT_structural_metadata',
    ],
    [
      gltf({ accessors: json.accessors.map((accessor) => ({ ...accessor, count: 3e9 })) }),
      'limit',
      'triangles',
    ],
    [
      gltf({ accessors: [...json.accessors, { count: 3e9, type: 'VEC3', componentType: 5126 }] }),
      'limit',
      'bytes when unpacked',
    ],
    [gltf({ nodes: [{ children: [0] }], scenes: [{ nodes: [0] }] }), 'invalid-file', 'inside itself'],
    [gltf({ nodes: chain, scenes: [{ nodes: [0] }] }), 'limit', 'levels of nested nodes'],
    [(await boxGltf()).slice(0, -20), 'invalid-file', 'cut short'],
  ];
  for (const [content, code, words] of refusals) {
    await expect(read(content)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  }
});

const cornersOf = async (model) => {
  const { low, size } = await boundsOf(model, () => {});
  return [...low, ...size].map((metres) => Math.round(100 * metres) / 100 + 0);
};

test('an STL is read, binary or as text however saved, and the hint up stands it up', async () => {
  for (const content of [
    STL.binary,
    ...savings(STL.text),
    STL.text.toUpperCase(),
    STL.text.replaceAll('.', ','),
  ]) {
    const model = await read(content);
    expect([facesOf(model).length, ...(await cornersOf(model))]).toEqual([4, 0, 0, 0, 2, 3, 4.5]);
    for (const { area, normal } of facesOf(model))
      expect(dot(area, normal) / Math.hypot(...area)).toBeCloseTo(1, 3);
  }
  const stood = async (up) => cornersOf(await decodeModel([file(STL.binary)], () => {}, { up }));
  expect([await stood('z'), await stood('x')]).toEqual([
    [0, 0, -3, 2, 4.5, 3],
    [-3, 0, 0, 3, 2, 4.5],
  ]);
  await expect(decodeModel([file(STL.binary.slice(0, -9), 'a.stl')], () => {})).rejects.toThrow('cut short');
});

test('an OBJ opens despite bad or absent normals, unknown statements, stray faces and faces that come first', async () => {
  const faces = (suffix) => CUBE_OBJ.replace(/(?<=^f.*)(-\d)/gm, `$1${suffix}`);
  const [points, sides] = [/^v .*\n/gm, /^f .*\n/gm].map((lines) => CUBE_OBJ.match(lines).join(''));
  for (const text of [
    faces('/7/9'),
    `vn nan nan nan\nvt x\n${faces('/1/1')}`,
    `vn -1.#IND00 0 0\n${faces('//1')}`,
    `cstype bezier\nfoo 1\n${CUBE_OBJ}l 1 2\nf 1 2\nf 1 2 99\nv nan 0 0\nf 1 2 9`,
    sides.replace(/-\d/g, (back) => 9 + Number(back)) + points,
  ])
    expectBox(await read(text), 1);
});

/** The box, changed by a function that is given its document, its node and a maker of accessors. */
async function boxWith(change) {
  const io = new NodeIO().registerExtensions([EXTMeshGPUInstancing]);
  const document = await io.readBinary(await boxGltf());
  const node = document
    .getRoot()
    .listNodes()
    .find((one) => one.getMesh());
  const [buffer] = document.getRoot().listBuffers();
  change(document, node, (type, array) => document.createAccessor('', buffer).setType(type).setArray(array));
  return read(await io.writeBinary(document));
}

test('instances, default morph weights and skins are applied', async () => {
  const instanced = await boxWith((document, node, accessor) => {
    const copies = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
    node.setExtension(
      'EXT_mesh_gpu_instancing',
      copies.setAttribute('TRANSLATION', accessor('VEC3', Float32Array.of(0, 0, 0, 0, 3, 0, 0, 0, 2))),
    );
  });
  expect([facesOf(instanced).length / 12, ...(await cornersOf(instanced))]).toEqual([3, -2, 5, 0, 2, 4, 12]);

  const morphed = await boxWith((document, node, accessor) => {
    const target = document
      .createPrimitiveTarget()
      .setAttribute('POSITION', accessor('VEC3', new Float32Array(24).fill(4)));
    node.getMesh().setWeights([0.25]).listPrimitives()[0].addTarget(target);
  });
  expect(await cornersOf(morphed)).toEqual([-4, 6, 4, 2, 1, 4]);

  const skinned = await boxWith((document, node, accessor) => {
    const joint = document.createNode().setScale([3, 3, 3]).setTranslation([10, 0, 0]);
    document.getRoot().listScenes()[0].addChild(joint);
    const unbind = accessor('MAT4', Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1));
    const [primitive] = node
      .setSkin(document.createSkin().addJoint(joint).setInverseBindMatrices(unbind))
      .getMesh()
      .listPrimitives();
    primitive
      .setAttribute('JOINTS_0', accessor('VEC4', new Uint8Array(32)))
      .setAttribute('WEIGHTS_0', accessor('VEC4', new Float32Array(32).fill(0.25)));
  });
  expect(await cornersOf(skinned)).toEqual([10, -3, 0, 3, 3, 3]);
});

/** The box's JSON, changed, with its buffer beside it. */
async function edited(change, options) {
  const { json, resources } = await boxGltf({ binary: false, ...options });
  const parts = Object.entries(resources).map(([name, bytes]) => file(bytes, name));
  const main = file(JSON.stringify(change(json) ?? json));
  return { model: await decodeModel([main, ...parts], () => {}), warning: main.warning };
}

test('a model with KTX2 textures loads plain, and says so; KHR_meshopt_compression loads', async () => {
  const { model, warning } = await edited((json) => {
    json.extensionsRequired = ['KHR_texture_basisu'];
    json.materials[0].pbrMetallicRoughness.baseColorTexture = { index: 0 };
    json.textures = [{ extensions: { KHR_texture_basisu: { source: 0 } } }];
    json.images = [{ uri: 'absent.ktx2' }];
  });
  expectBox(model, 8);
  expect(warning).toMatch(/has KTX2 textures.*so it is plain/);
  const renamed = (json) => JSON.parse(JSON.stringify(json).replaceAll('EXT_meshopt', 'KHR_meshopt'));
  expectBox((await edited(renamed, { compression: 'meshopt' })).model, 8);
});

test('transmissive glass is dark glass, and what is fully clear or hidden is left out', async () => {
  const withSecond = async (node, material) => {
    const { model } = await edited((json) => {
      json.meshes.push({
        primitives: [{ ...json.meshes[0].primitives[0], material: json.materials.push(material) - 1 }],
      });
      json.nodes.push({ mesh: 1 });
      json.scenes[0].nodes.push(json.nodes.push({ children: [json.nodes.length - 1], ...node }) - 1);
    });
    return model[1]?.material.color[0];
  };
  const withAlpha = (alphaMode, alpha) => ({
    alphaMode,
    pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, alpha] },
  });
  expect(
    await withSecond({}, { extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } }),
  ).toBe(0.02);
  expect(await withSecond({}, withAlpha('OPAQUE', 0))).toBe(1);
  expect(await withSecond({}, withAlpha('BLEND', 0))).toBeUndefined();
  expect(await withSecond({}, withAlpha('MASK', 0.4))).toBeUndefined();
  expect(await withSecond({ extensions: { KHR_node_visibility: { visible: false } } }, {})).toBeUndefined();
  expect(await withSecond({ scale: [0, 0, 0] }, {})).toBeUndefined();
  const obj = `mtllib m\n${['wall', 'pane', 'collider'].map((name) => `usemtl ${name}\n${CUBE_OBJ}`).join('')}`;
  const parts = await read(obj, file('newmtl wall\nKd 1 1 1\nnewmtl pane\nd 0.2\nnewmtl collider\nd 0', 'm'));
  expect(parts.map(({ material }) => material.color[0])).toEqual([1, 0.02]);
});

test("a model in a map's coordinates keeps its shape", async () => {
  const far = [612_345.678, 0, 9_212_345.3];
  const moved = (text, keyword) =>
    text.replace(new RegExp(`(?<=^ *${keyword} ).*`, 'gm'), (line) =>
      line
        .split(' ')
        .map((part, axis) => 0.37 * part + far[axis])
        .join(' '),
    );
  const { model } = await edited((json) => {
    for (const node of json.nodes)
      Object.assign(node, node.children ? { translation: far } : { scale: [0.37, 0.37, 0.37] });
  });
  const models = [await read(moved(CUBE_OBJ, 'v')), model, await read(moved(STL.text, 'vertex'))];
  const sizes = await Promise.all(models.map(async (one) => (await boundsOf(one, () => {})).size));
  expect(sizes.flat()).toEqual([1, 1, 1, 1, 1, 1, 2, 3, 4.5].map((size) => expect.closeTo(0.37 * size, 5)));
});

test('a long data URI, a sparse accessor and a strip are read', async () => {
  const points = Buffer.concat([
    Buffer.from(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 7, 1, 0).buffer),
    Buffer.alloc(90_000, 255),
  ]);
  points[60] = 3;
  const json = JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, mode: 5 }] }],
    buffers: [
      { byteLength: points.length, uri: `data:application/octet-stream;base64,${points.toString('base64')}` },
    ],
    bufferViews: [{ buffer: 0, byteLength: points.length }],
    accessors: [
      {
        ...{ bufferView: 0, componentType: 5126, type: 'VEC3', count: 4 },
        sparse: {
          count: 1,
          indices: { bufferView: 0, byteOffset: 60, componentType: 5121 },
          values: { bufferView: 0, byteOffset: 48 },
        },
      },
    ],
  });
  for (const text of [json, json.replaceAll('/', '\\/')])
    expect(facesOf(await read(text)).map(({ area }) => area[2])).toEqual([1, 7]);
});

test('an OBJ with a face that cannot be made loads without it, and says where that is', async () => {
  const file = {
    name: 'a.obj',
    bytes: new TextEncoder().encode('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2 9\n'),
  };
  const [{ indices }] = await decodeModel([file], () => {});
  expect([indices.length, file.warning]).toEqual([3, expect.stringMatching(/left out.*a\.obj.*line 5/)]);
});
