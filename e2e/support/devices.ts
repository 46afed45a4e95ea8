// Scripts for a page, which make the browser behave as other people's do. Each runs before WebGPU is first used.

/** The software adapter passes for a GPU, so the product takes the paths that it takes on one. */
export function claimGpu() {
  const claims = {
    vendor: 'nvidia',
    architecture: 'ampere',
    device: '',
    description: '',
    isFallbackAdapter: false,
  };
  for (const name in claims)
    Object.defineProperty(GPUAdapterInfo.prototype, name, { get: () => claims[name] });
}

/** Keeps what the page asks of WebGPU in `window.asked`. */
export function recordWork() {
  window.asked = { shaders: [], constants: [], passes: [] };
  const after = (type, name, note) => {
    const method = type.prototype[name];
    type.prototype[name] = function (...args) {
      const result = method.apply(this, args);
      note.call(this, result, ...args);
      return result;
    };
  };
  after(GPUDevice, 'createShaderModule', (_, { label, code }) => asked.shaders.push({ label, code }));
  for (const name of Object.keys(GPUDevice.prototype).filter((name) => /^create\w+Pipeline/.test(name))) {
    after(GPUDevice, name, (_, { label, ...stages }) => {
      if (Object.values(stages).some((stage) => stage?.constants)) asked.constants.push(label);
    });
  }
  for (const name of ['beginComputePass', 'beginRenderPass']) {
    after(GPUCommandEncoder, name, (pass, { label = '' } = {}) => {
      pass.work = [];
      asked.passes.push({ label, work: pass.work });
    });
  }
  for (const type of [GPUComputePassEncoder, GPURenderPassEncoder]) {
    after(type, 'setPipeline', function (_, { label }) {
      this.shader = label;
    });
    for (const name of Object.keys(type.prototype).filter((name) => /^(draw|dispatch)/.test(name))) {
      after(type, name, function (_, x, y = 1) {
        if (x !== 0)
          this.work.push({ shader: this.shader, workgroups: name === 'dispatchWorkgroups' ? x * y : 0 });
      });
    }
  }
}

/** While `window.reversed` is true, kernels are compiled to take their workgroups from the last to the first. */
export function allowReversal() {
  const { createShaderModule } = GPUDevice.prototype;
  const reverse = (_, head, size, parameters) => {
    const nameOf = (builtin) => new RegExp(`@builtin\\(${builtin}\\) (\\w+)`).exec(parameters)?.[1];
    const values = {
      num_workgroups: 'allGroups',
      workgroup_id: 'mirrored',
      global_invocation_id: `mirrored * vec3u(${size}, 1, 1) + vec3u(inGroup, 0, 0)`,
      local_invocation_index: 'inGroup',
    };
    const lets = Object.keys(values)
      .filter(nameOf)
      .map((builtin) => `let ${nameOf(builtin)} = ${values[builtin]};`);
    return `${head}(@builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) allGroups: vec3u,
      @builtin(local_invocation_index) inGroup: u32) { let mirrored = allGroups - 1u - group; ${lets.join(' ')}`;
  };
  GPUDevice.prototype.createShaderModule = function ({ label, code }) {
    const entry = /(@compute @workgroup_size\((\w+)\)\s*fn \w+)\(([^{]*)\){/;
    if (window.reversed && code.includes('@compute') && !entry.test(code))
      throw new Error(`cannot reverse ${label}`);
    return createShaderModule.call(this, {
      label,
      code: window.reversed ? code.replace(entry, reverse) : code,
    });
  };
}

/** A display of `window.hertz`. Callbacks get the time of the refresh that they belong to, as they do from a real one. */
export function modelDisplay(hertz) {
  window.hertz = hertz;
  const waiting = new Map();
  let requests = 0;
  window.requestAnimationFrame = (callback) => waiting.set(++requests, callback) && requests;
  window.cancelAnimationFrame = (request) => waiting.delete(request);
  /** Refreshes it for so long by its own clock. Each frame is finished first, so the GPU is never what it waits for. */
  let now = 0;
  window.refresh = async (seconds, queue) => {
    for (const end = now + 1000 * seconds; now < end; ) {
      now += 1000 / window.hertz;
      const callbacks = [...waiting.values()];
      waiting.clear();
      for (const callback of callbacks) callback(now);
      await queue.onSubmittedWorkDone();
      await new Promise((resolve) => setTimeout(resolve));
    }
  };
}

/** The device really runs out of memory when asked for a texture of more than `window.mostPixels`, or a buffer of more than `window.mostBytes`. */
export function limitMemory() {
  const { createTexture, createBuffer } = GPUDevice.prototype;
  const vast = { size: [8192, 8192, 256], format: 'rgba32float', usage: GPUTextureUsage.TEXTURE_BINDING };
  GPUDevice.prototype.createTexture = function (descriptor) {
    const [width, height] = descriptor.size;
    return createTexture.call(this, width * height > window.mostPixels ? vast : descriptor);
  };
  GPUDevice.prototype.createBuffer = function (descriptor) {
    if (descriptor.size > window.mostBytes) createTexture.call(this, vast);
    return createBuffer.call(this, descriptor);
  };
}

/** The page is then as one in a browser that has no WebGPU. */
export function hideWebGpu() {
  delete Navigator.prototype.gpu;
}
