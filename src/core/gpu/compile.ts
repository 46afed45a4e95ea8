import { messageOf, SnowError } from '../error.ts';
import type { Gpu } from './gpu.ts';
import type { Shader } from './reflection.ts';

/** Values for a shader's switches. Those that it does not declare are passed over. */
export type Switches = Record<string, boolean | number>;

/** A pipeline, the names of the resources that it uses, and its module. */
type Compiled<T> = [pipeline: T, resources: string[], module: GPUShaderModule];

type Values = [name: string, value: boolean | number][];

/** Writes the switches' values into the text, since Safari fails on an `override` that is computed or that a stage leaves unused. */
function settled(code: string, values: Values): string {
  return values.reduce(
    (text, [name, value]) => text.replace(new RegExp(`^(const ${name}: \\w+ = )[^;]+`, 'm'), `$1${value}`),
    code,
  );
}

async function refusalOf(module: GPUShaderModule, cause: unknown): Promise<Error> {
  const { messages } = await module.getCompilationInfo();
  const fault = messages.find(({ type }) => type === 'error');
  const reason = fault ? `line ${fault.lineNum}: ${fault.message}` : messageOf(cause);
  return new SnowError('unsupported', `This GPU refused the shader ${module.label}: ${reason.trim()}`, {
    cause,
  });
}

const compiled = new WeakMap<GPUDevice, Map<string, Promise<unknown>>>();

/** Makes each pipeline once for a device, so that going back to a scene or an option is quick. */
export function compileOnce<T>(
  gpu: Gpu,
  shader: Shader,
  switches: Switches | undefined,
  state: object,
  create: (module: GPUShaderModule) => Promise<T>,
): Promise<Compiled<T>> {
  const { device } = gpu;
  const { label } = shader;
  const values = Object.entries({ ...gpu.switches, ...switches }).filter(([name]) =>
    shader.switches.includes(name),
  );
  const compile = async (): Promise<Compiled<T>> => {
    const whole = settled(shader.code, values);
    const { code = whole, used } = shader.pruned?.(whole) ?? {};
    const module = device.createShaderModule({ label, code });
    try {
      return [await create(module), shader.bindings.filter((name) => used?.has(name) ?? true), module];
    } catch (cause) {
      known.delete(key);
      throw await refusalOf(module, cause);
    }
  };
  const known = compiled.get(device) ?? new Map<string, Promise<unknown>>();
  compiled.set(device, known);
  const key = JSON.stringify([label, values, state]);
  const pipeline = known.get(key) ?? compile();
  known.set(key, pipeline);
  return pipeline as Promise<Compiled<T>>;
}
