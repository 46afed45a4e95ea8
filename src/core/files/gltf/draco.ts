// Google's Draco decoder (Apache License 2.0). It is bundled with its WebAssembly, so a user's build need not serve that.
// It cannot pause, so a large mesh goes to a worker, where the page's content security policy allows one.
import wasm from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
// @ts-expect-error The package's typed entry would bring the encoder too.
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import decoderSource from 'draco3dgltf/draco_decoder_gltf_nodejs.js?raw';
import type { Bytes } from '../file.ts';

/** A mesh of fewer triangles is decoded in the page, in a moment. */
const FEWEST_WORKER_TRIANGLES = 50_000;

interface DracoRequest {
  packed: Bytes;
  /** Each has its id in the mesh, Draco's name for the type to read it as, and the bytes in one component. */
  attributes: { id: number; type: string; bytes: number }[];
  /** The count that the file declares. */
  triangles: number;
  /** A mesh that turns out to have more is refused. */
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
type DracoModule = any;

/** This function's source text is sent to the worker, so it must use nothing from outside. It returns the cause if it fails. */
function decodeWith(draco: DracoModule, request: DracoRequest): DracoMesh | string {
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
    const indexBytes = 3 * triangles * Uint32Array.BYTES_PER_ELEMENT;
    const indices = copied(indexBytes, (pointer) =>
      decoder.GetTrianglesUInt32Array(mesh, indexBytes, pointer),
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
function inWorker(wasmBinary: Bytes, request: DracoRequest): Promise<DracoMesh | string | undefined> {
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
export function createDracoDecoder(): (request: DracoRequest) => Promise<DracoMesh> {
  const wasmBinary = Uint8Array.from(atob(wasm.slice(wasm.indexOf(',') + 1)), (byte) => byte.charCodeAt(0));
  let pageModule: Promise<DracoModule> | undefined;
  let hasWorkers = true;
  return async (request) => {
    const isLarge = hasWorkers && request.triangles >= FEWEST_WORKER_TRIANGLES;
    let mesh = isLarge ? await inWorker(wasmBinary, request) : undefined;
    if (isLarge && !mesh) hasWorkers = false;
    if (!mesh) {
      pageModule ??= createDecoder({ wasmBinary });
      mesh = decodeWith(await pageModule, request);
    }
    if (typeof mesh === 'string') throw new Error(mesh);
    return mesh;
  };
}
