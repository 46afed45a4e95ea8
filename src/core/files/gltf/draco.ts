// Google's Draco decoder (Apache License 2.0). It is bundled with its WebAssembly, so a user's build need not serve that.
// It cannot pause, so a large mesh goes to a worker, where the page's content security policy allows one.
import wasm from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
// @ts-expect-error The package's typed entry would bring the encoder too.
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import decoderSource from 'draco3dgltf/draco_decoder_gltf_nodejs.js?raw';
import type { Bytes } from '../file.ts';

/** A mesh of fewer triangles is decoded in the page, in a moment. */
const WORKER_FROM = 50_000;

interface Request {
  packed: Bytes;
  /** Each has its id in the mesh, the name of the type to read it as, and the bytes in one of its numbers. */
  attributes: { id: number; type: string; bytes: number }[];
  /** As many as its file says that it has, and as many as it may have. */
  triangles: number;
  mostTriangles: number;
}

export interface DracoMesh {
  vertices: number;
  triangles: number;
  /** Of 32 bits each. */
  indices: Bytes;
  attributes: Bytes[];
}

// biome-ignore lint/suspicious/noExplicitAny: The package's types lack the calls that read all points at once.
type Module = any;

/** Its text goes to the worker, so it must use nothing from outside. It returns the cause if it fails. */
function decodeWith(draco: Module, request: Request): DracoMesh | string {
  const decoder = new draco.Decoder();
  const mesh = new draco.Mesh();
  function copied(size: number, write: (pointer: number) => void): Bytes {
    const pointer = draco._malloc(size);
    write(pointer);
    const bytes = draco.HEAPU8.slice(pointer, pointer + size);
    draco._free(pointer);
    return bytes;
  }
  try {
    if (!decoder.DecodeArrayToMesh(request.packed, request.packed.length, mesh).ok())
      return 'its Draco data cannot be decoded';
    const vertices = mesh.num_points();
    const triangles = mesh.num_faces();
    if (triangles > request.mostTriangles) return 'its Draco data hold more triangles than it says';
    const attributes = request.attributes.map((wanted) => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, wanted.id);
      const size = vertices * attribute.num_components() * wanted.bytes;
      return copied(size, (pointer) =>
        decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco[wanted.type], size, pointer),
      );
    });
    const indices = copied(12 * triangles, (pointer) =>
      decoder.GetTrianglesUInt32Array(mesh, 12 * triangles, pointer),
    );
    return { vertices, triangles, indices, attributes };
  } finally {
    draco.destroy(mesh);
    draco.destroy(decoder);
  }
}

const WORKER_SOURCE = `${decoderSource}
onmessage = async ({ data: [wasmBinary, request] }) => {
  let reply;
  try {
    reply = (${decodeWith})(await DracoDecoderModule({ wasmBinary }), request);
  } catch {}
  postMessage(reply, reply?.indices ? [reply.indices, ...reply.attributes].map((bytes) => bytes.buffer) : []);
};`;

/** Resolves to nothing if there can be no worker, or it fails. */
function inWorker(wasmBinary: Bytes, request: Request): Promise<DracoMesh | string | undefined> {
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  let worker: Worker | undefined;
  return new Promise<DracoMesh | string | undefined>((resolve, reject) => {
    worker = new Worker(url);
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = reject;
    // A view would take all of its buffer along.
    worker.postMessage([wasmBinary, { ...request, packed: request.packed.slice() }]);
  })
    .catch(() => undefined)
    .finally(() => {
      worker?.terminate();
      URL.revokeObjectURL(url);
    });
}

/** For the meshes of one file. */
export function createDracoDecoder(): (request: Request) => Promise<DracoMesh> {
  const wasmBinary = Uint8Array.from(atob(wasm.slice(wasm.indexOf(',') + 1)), (byte) => byte.charCodeAt(0));
  let own: Promise<Module> | undefined;
  let hasWorkers = true;
  return async (request) => {
    const isLarge = hasWorkers && request.triangles >= WORKER_FROM;
    let mesh = isLarge ? await inWorker(wasmBinary, request) : undefined;
    if (isLarge && !mesh) hasWorkers = false;
    if (!mesh) {
      own ??= createDecoder({ wasmBinary });
      mesh = decodeWith(await own, request);
    }
    if (typeof mesh === 'string') throw new Error(mesh);
    return mesh;
  };
}
