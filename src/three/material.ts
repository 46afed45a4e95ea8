// The lying snow's look. It is a standard material of three.js's, so it takes the host's lights, shadows, fog and tone mapping.
import * as THREE from 'three/webgpu';
import { PRINT_TEXEL, SLOTS, TILE_SIDE } from './prints.ts';

type Float = THREE.Node<'float'>;
type Vec2 = THREE.Node<'vec2'>;

const ALBEDO = [0.88, 0.9, 0.93] as const;
/** The floor of a print this many metres deep is packed, and sees little of the sky. */
const PACKED = { depth: 0.1, tint: [0.56, 0.65, 0.8] } as const;
/** Tiles a metre, and the steepest slope: of ripples, and of the grain. */
const RIPPLES = [0.1, 0.16] as const;
const GRAIN = [0.45, 0.14] as const;
/** Tiles a metre of the noise that keeps the patches of a thaw from repeating. */
const BROAD = 0.0137;
/** Snow breaks into patches under so many metres: while it is fresh, and in a thaw. */
const PATCHY_DEPTHS = [0.02, 0.1] as const;
/** Prints are shaded until a pixel spans this many metres. */
const COARSEST_PRINT = 0.25;
/** Light seeps through a print's walls, so they are shaded as no steeper than one over this. */
const PRINT_SOFTENING = 0.7;

interface Maps {
  prints: GPUTexture;
  printTiles: GPUTexture;
  /** As wgsl/ground/normal_map.wgsl paints it. */
  bumps: GPUTexture;
}

export class SnowMaterial {
  readonly material = new THREE.MeshStandardNodeMaterial({ roughness: 0.9 });
  /** See `Prints`; from 0 to 1; and 1 in a scene that has no light at all. */
  readonly refilled = THREE.TSL.uniform(0);
  readonly thawing = THREE.TSL.uniform(0);
  readonly selfLit = THREE.TSL.uniform(0);
  private readonly textures: Record<keyof Maps, THREE.Texture>;

  constructor(maps: Maps) {
    const { attribute, positionWorld, normalGeometry, texture, transformNormalToView, vec3, mix, fwidth } =
      THREE.TSL;
    const exact = { type: THREE.FloatType, minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter };
    this.textures = {
      prints: wrapped(maps.prints, { ...exact, format: THREE.RedFormat }),
      printTiles: wrapped(maps.printTiles, exact),
      bumps: wrapped(maps.bumps, { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping }),
    };
    const point = positionWorld.xz;
    const depth = attribute<'float'>('snowDepth', 'float');
    const bumpsAt = (uv: Vec2): THREE.Node<'vec3'> => texture(this.textures.bumps, uv).rgb.mul(2).sub(1);
    const [ripples, grain] = [
      bumpsAt(point.mul(RIPPLES[0])),
      bumpsAt(point.yx.add(positionWorld.y).mul(GRAIN[0])),
    ];
    const print = this.printAt(point, depth);
    const sharpness = fwidth(point).length().div(COARSEST_PRINT).oneMinus().saturate();
    const tilt = print.slope
      .div(print.slope.length().mul(PRINT_SOFTENING).add(1))
      .mul(sharpness)
      .sub(ripples.xy.mul(RIPPLES[1]))
      .sub(grain.yx.mul(GRAIN[1]));
    const color = vec3(...ALBEDO).mul(
      mix(vec3(1), vec3(...PACKED.tint), print.cut.div(PACKED.depth).saturate()),
    );
    const roughnessOfGround = bumpsAt(point.mul(BROAD))
      .z.mul(0.8)
      .add(ripples.z.mul(0.55))
      .add(grain.z.mul(0.4))
      .add(0.5)
      .clamp(0.02, 1);
    Object.assign(this.material, {
      colorNode: color,
      emissiveNode: color.mul(this.selfLit).mul(normalGeometry.y.mul(0.3).add(0.65)),
      normalNode: transformNormalToView(normalGeometry.normalize().add(vec3(tilt.x, 0, tilt.y))).normalize(),
      maskNode: depth.greaterThan(mix(...PATCHY_DEPTHS, this.thawing).mul(roughnessOfGround)),
    });
  }

  dispose(): void {
    for (const part of [this.material, ...Object.values(this.textures)]) part.dispose();
  }

  /** As `cutAt` in wgsl/layer/prints.wgsl, but interpolated, and with its slope. */
  private printAt(point: Vec2, depth: Float): { cut: Float; slope: Vec2 } {
    const { textureLoad, ivec2, vec2, mix, float } = THREE.TSL;
    const at = point.div(PRINT_TEXEL).sub(0.5);
    const cutAt = (x: number, z: number): Float => {
      const texel = at.floor().add(vec2(x, z));
      const tile = texel.div(TILE_SIDE).floor();
      const held = textureLoad(this.textures.printTiles, ivec2(tile.mod(SLOTS)))
        .xy.distance(tile)
        .lessThan(0.5);
      const level = textureLoad(this.textures.prints, ivec2(texel.mod(SLOTS * TILE_SIDE))).r;
      return level.sub(this.refilled).clamp(0, depth.max(0)).mul(float(held));
    };
    const [a, b, c, d] = [cutAt(0, 0), cutAt(1, 0), cutAt(0, 1), cutAt(1, 1)];
    const { x, y } = at.fract();
    return {
      cut: mix(mix(a, b, x), mix(c, d, x), y),
      slope: vec2(mix(b.sub(a), d.sub(c), y), mix(c.sub(a), d.sub(b), x)).div(PRINT_TEXEL),
    };
  }
}

function wrapped(source: GPUTexture, settings: THREE.TextureParameters): THREE.Texture {
  const { width, height } = source;
  return Object.assign(new THREE.ExternalTexture(source), settings, {
    image: { width, height },
    generateMipmaps: false,
  });
}
