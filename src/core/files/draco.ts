// Google's Draco decoder (Apache License 2.0). It is bundled with its WebAssembly, so a user's build need not serve that.
import wasm from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
// @ts-expect-error The package's typed entry would bring the encoder too.
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';

export function dracoDecoder(): Promise<unknown> {
  const wasmBinary = Uint8Array.from(atob(wasm.slice(wasm.indexOf(',') + 1)), (byte) => byte.charCodeAt(0));
  return createDecoder({ wasmBinary });
}
