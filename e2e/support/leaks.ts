/** Starts to note all that is made. Returns a function that lists what has not been freed, once the GPU is idle. */
export function watchLeaks() {
  const live = new Set();
  const pause = setTimeout.bind(window);
  const spy = (owner, method, note) => {
    const original = owner[method];
    owner[method] = function (...args) {
      const result = original.apply(this, args);
      note(this, result, ...args);
      return result;
    };
  };
  for (const method of ['createBuffer', 'createTexture', 'createQuerySet'])
    spy(GPUDevice.prototype, method, (device, made) => live.add(made).add(device));
  for (const Kind of [GPUDevice, GPUBuffer, GPUTexture, GPUQuerySet])
    spy(Kind.prototype, 'destroy', (it) => live.delete(it));
  for (const Kind of [ResizeObserver, IntersectionObserver]) {
    spy(Kind.prototype, 'observe', (it) => live.add(it));
    spy(Kind.prototype, 'disconnect', (it) => live.delete(it));
  }
  spy(EventTarget.prototype, 'addEventListener', (target, _, type, __, options) =>
    live.add(target instanceof GPUDevice ? target : (options?.signal ?? type)),
  );
  for (const [start, cancel] of [
    ['setTimeout', 'clearTimeout'],
    ['requestAnimationFrame', 'cancelAnimationFrame'],
  ]) {
    const original = window[start];
    window[start] = (callback, ms) => {
      const id = original((...args) => live.delete(`${start} ${id}`) && callback(...args), ms);
      live.add(`${start} ${id}`);
      return id;
    };
    spy(window, cancel, (_, __, id) => live.delete(`${start} ${id}`));
  }

  return async () => {
    const devices = () => [...live].filter((it) => it instanceof GPUDevice);
    await Promise.all(devices().map(({ queue }) => queue.onSubmittedWorkDone()));
    await new Promise((resolve) => pause(resolve, 50));
    return [...live].filter((it) => !it.aborted).map((it) => it.label ?? String(it));
  };
}
