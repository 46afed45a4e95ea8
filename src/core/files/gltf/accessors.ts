// Reads a glTF's buffer views and accessors, as they are needed.
import type { GLTF } from '@gltf-transform/core';
import { inSlices, type Pace } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { type Container, extensionOf, itemOf } from './container.ts';

export const MESHOPT = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];
export const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

interface ComponentType {
  bytes: number;
  /** The stored value that stands for 1 in a normalized accessor. */
  full: number;
  /** Draco's name for the type. */
  dracoType: string;
  read(view: DataView, at: number): number;
}

/** Values of `accessor.componentType`. */
const BYTE = 5120;
const UNSIGNED_BYTE = 5121;
const SHORT = 5122;
const UNSIGNED_SHORT = 5123;
const UNSIGNED_INT = 5125;
const FLOAT = 5126;

const TYPES: Record<number, ComponentType> = {
  [BYTE]: { bytes: 1, full: 127, dracoType: 'DT_INT8', read: (view, at) => view.getInt8(at) },
  [UNSIGNED_BYTE]: { bytes: 1, full: 255, dracoType: 'DT_UINT8', read: (view, at) => view.getUint8(at) },
  [SHORT]: { bytes: 2, full: 32_767, dracoType: 'DT_INT16', read: (view, at) => view.getInt16(at, true) },
  [UNSIGNED_SHORT]: {
    bytes: 2,
    full: 65_535,
    dracoType: 'DT_UINT16',
    read: (view, at) => view.getUint16(at, true),
  },
  [UNSIGNED_INT]: {
    bytes: 4,
    full: 2 ** 32 - 1,
    dracoType: 'DT_UINT32',
    read: (view, at) => view.getUint32(at, true),
  },
  [FLOAT]: { bytes: 4, full: 1, dracoType: 'DT_FLOAT32', read: (view, at) => view.getFloat32(at, true) },
};

export interface Meshopt {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

/** The bytes of an accessor's elements. With no `stride`, they are tightly packed. */
export interface StridedBytes {
  bytes: Bytes;
  stride?: number;
}

type AccessorFormat = Pick<GLTF.IAccessor, 'componentType' | 'type' | 'count' | 'normalized'>;

export function componentTypeOf(code: number): ComponentType {
  const type = TYPES[code];
  if (!type) throw new Error(`an accessor has the unknown type ${code}`);
  return type;
}

function sliceOf(
  bytes: Bytes,
  { byteOffset = 0, byteLength }: Pick<Meshopt, 'byteOffset' | 'byteLength'>,
): Bytes {
  if (!(byteOffset >= 0 && byteOffset + byteLength <= bytes.length)) throw new Error('a buffer is cut short');
  return bytes.subarray(byteOffset, byteOffset + byteLength);
}

export class Accessors {
  private readonly unpacked = new Map<number, Bytes>();

  constructor(
    private readonly container: Container,
    readonly pace: Pace,
  ) {}

  get json(): GLTF.IGLTF {
    return this.container.json;
  }

  countOf(index: number | undefined): number {
    return index === undefined ? 0 : itemOf(this.json.accessors, index, 'accessor').count;
  }

  async viewAt(index: number): Promise<StridedBytes> {
    const view = itemOf(this.json.bufferViews, index, 'buffer view');
    const meshopt = extensionOf<Meshopt>(view, ...MESHOPT);
    if (!meshopt) return { bytes: sliceOf(await this.bufferAt(view.buffer), view), stride: view.byteStride };
    const bytes = this.unpacked.get(index) ?? (await this.unpack(meshopt));
    this.unpacked.set(index, bytes);
    return { bytes, stride: view.byteStride };
  }

  /**
   * The first `width` numbers of each of the first `count` elements.
   * `decoded` is what Draco unpacked for the accessor, and takes the place of its buffer view.
   */
  async read(
    index: number,
    width: number,
    count: number,
    decoded?: StridedBytes,
  ): Promise<Float32Array<ArrayBuffer>> {
    const accessor = itemOf(this.json.accessors, index, 'accessor');
    const { bufferView, byteOffset, sparse } = accessor;
    if (!decoded && !(accessor.count >= count)) throw new Error('an attribute is too short');
    let source = decoded;
    if (!source && bufferView !== undefined) source = await this.elementsAt(bufferView, byteOffset);
    // An accessor with no data is all zeros.
    const values = source
      ? await this.numbersIn(source, { ...accessor, count }, width)
      : new Float32Array(count * width);
    if (!sparse) return values;

    if (!(sparse.count <= accessor.count)) throw new Error('a sparse accessor is too long');
    const indexFormat = {
      componentType: sparse.indices.componentType,
      type: 'SCALAR',
      count: sparse.count,
    } as const;
    const sparseIndices = await this.numbersIn(
      await this.elementsAt(sparse.indices.bufferView, sparse.indices.byteOffset),
      indexFormat,
      1,
    );
    const sparseValues = await this.numbersIn(
      await this.elementsAt(sparse.values.bufferView, sparse.values.byteOffset),
      { ...accessor, count: sparse.count },
      width,
    );
    await inSlices(sparseValues.length, this.pace, (from, to) => {
      for (let at = from; at < to; at++)
        values[width * (sparseIndices[Math.floor(at / width)] as number) + (at % width)] = sparseValues[
          at
        ] as number;
    });
    return values;
  }

  private bufferAt(index: number): Promise<Bytes> {
    return this.container.bytesAt(itemOf(this.json.buffers, index, 'buffer').uri);
  }

  private async elementsAt(view: number, byteOffset = 0): Promise<StridedBytes> {
    const { bytes, stride } = await this.viewAt(view);
    return { bytes: bytes.subarray(byteOffset), stride };
  }

  private async unpack(meshopt: Meshopt): Promise<Bytes> {
    const { count, byteStride, mode, filter } = meshopt;
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    const packed = sliceOf(await this.bufferAt(meshopt.buffer), meshopt);
    const bytes = new Uint8Array(count * byteStride);
    await this.pace(0);
    MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, packed, mode, filter);
    return bytes;
  }

  /** Indices are read as floats too: a 32-bit float is exact for every index that the limits allow. */
  private async numbersIn(
    source: StridedBytes,
    { componentType, type, count, normalized }: AccessorFormat,
    width: number,
  ): Promise<Float32Array<ArrayBuffer>> {
    const { bytes: size, full, read } = componentTypeOf(componentType);
    const components = COMPONENTS[type] ?? 0;
    const stride = source.stride || components * size;
    if (components < width || stride * (count - 1) + width * size > source.bytes.length)
      throw new Error('an attribute is too short');
    const view = new DataView(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length);
    const values = new Float32Array(count * width);
    await inSlices(count, this.pace, (from, to) => {
      for (let element = from; element < to; element++) {
        for (let part = 0; part < width; part++) {
          const stored = read(view, element * stride + part * size);
          values[element * width + part] = normalized ? Math.max(stored / full, -1) : stored;
        }
      }
    });
    return values;
  }
}
