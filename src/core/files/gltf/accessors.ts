// Reads a glTF's buffer views and accessors, as they are needed.
import type { GLTF } from '@gltf-transform/core';
import { inSlices, type Pace } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { type Container, extensionOf, itemOf } from './container.ts';

export const MESHOPT = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];
export const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

interface ComponentType {
  bytes: number;
  /** What stands for 1, if it is normalized. */
  full: number;
  read(view: DataView, at: number): number;
}

const TYPES: Record<number, ComponentType> = {
  5120: { bytes: 1, full: 127, read: (view, at) => view.getInt8(at) },
  5121: { bytes: 1, full: 255, read: (view, at) => view.getUint8(at) },
  5122: { bytes: 2, full: 32_767, read: (view, at) => view.getInt16(at, true) },
  5123: { bytes: 2, full: 65_535, read: (view, at) => view.getUint16(at, true) },
  5125: { bytes: 4, full: 2 ** 32 - 1, read: (view, at) => view.getUint32(at, true) },
  5126: { bytes: 4, full: 1, read: (view, at) => view.getFloat32(at, true) },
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

/** Elements in a run of bytes. With no `stride`, they are packed. */
export interface Run {
  bytes: Bytes;
  stride?: number;
}

type Form = Pick<GLTF.IAccessor, 'componentType' | 'type' | 'count' | 'normalized'>;

export function componentTypeOf(code: number): ComponentType {
  const type = TYPES[code];
  if (!type) throw new Error(`an accessor has the unknown type ${code}`);
  return type;
}

function cut(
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

  async viewAt(index: number): Promise<Run> {
    const view = itemOf(this.json.bufferViews, index, 'buffer view');
    const meshopt = extensionOf<Meshopt>(view, ...MESHOPT);
    if (!meshopt) return { bytes: cut(await this.bufferAt(view.buffer), view), stride: view.byteStride };
    const bytes = this.unpacked.get(index) ?? (await this.unpack(meshopt));
    this.unpacked.set(index, bytes);
    return { bytes, stride: view.byteStride };
  }

  /** The first `width` numbers of each of the first `count` elements. `own` takes the place of its buffer view. */
  async read(index: number, width: number, count: number, own?: Run): Promise<Float32Array<ArrayBuffer>> {
    const accessor = itemOf(this.json.accessors, index, 'accessor');
    const { bufferView, byteOffset, sparse } = accessor;
    if (!own && !(accessor.count >= count)) throw new Error('an attribute is too short');
    const run = own ?? (bufferView === undefined ? undefined : await this.runAt(bufferView, byteOffset));
    const values = run
      ? await this.numbersIn(run, { ...accessor, count }, width)
      : new Float32Array(count * width);
    if (!sparse) return values;

    if (!(sparse.count <= accessor.count)) throw new Error('a sparse accessor is too long');
    const placeForm = {
      componentType: sparse.indices.componentType,
      type: 'SCALAR',
      count: sparse.count,
    } as const;
    const places = await this.numbersIn(
      await this.runAt(sparse.indices.bufferView, sparse.indices.byteOffset),
      placeForm,
      1,
    );
    const changes = await this.numbersIn(
      await this.runAt(sparse.values.bufferView, sparse.values.byteOffset),
      { ...accessor, count: sparse.count },
      width,
    );
    await inSlices(changes.length, this.pace, (from, to) => {
      for (let at = from; at < to; at++)
        values[width * (places[Math.floor(at / width)] as number) + (at % width)] = changes[at] as number;
    });
    return values;
  }

  private bufferAt(index: number): Promise<Bytes> {
    return this.container.bytesAt(itemOf(this.json.buffers, index, 'buffer').uri);
  }

  private async runAt(view: number, byteOffset = 0): Promise<Run> {
    const { bytes, stride } = await this.viewAt(view);
    return { bytes: bytes.subarray(byteOffset), stride };
  }

  private async unpack(meshopt: Meshopt): Promise<Bytes> {
    const { count, byteStride, mode, filter } = meshopt;
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    const packed = cut(await this.bufferAt(meshopt.buffer), meshopt);
    const bytes = new Uint8Array(count * byteStride);
    await this.pace(0);
    MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, packed, mode, filter);
    return bytes;
  }

  /** A float holds every index that the limits allow. */
  private async numbersIn(
    run: Run,
    { componentType, type, count, normalized }: Form,
    width: number,
  ): Promise<Float32Array<ArrayBuffer>> {
    const { bytes: size, full, read } = componentTypeOf(componentType);
    const components = COMPONENTS[type] ?? 0;
    const stride = run.stride || components * size;
    if (components < width || stride * (count - 1) + width * size > run.bytes.length)
      throw new Error('an attribute is too short');
    const view = new DataView(run.bytes.buffer, run.bytes.byteOffset, run.bytes.length);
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
