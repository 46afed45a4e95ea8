// Made-up benchmark runs, for testing what reads them.
export function pointAt(series, count, ms, spread = 0.01) {
  const batchMs = [-3, -2, -1, 0, 1, 2, 3].map((step) => ms * (1 + (step * spread) / 3));
  return { series, count, framesPerBatch: 1, batchMs, gpuMs: [], passes: {}, cpuMs: 0.1, uploadBytes: 400 };
}

export function runOf(points, extra = {}) {
  const adapter = { name: 'acme', software: false };
  const setting = {
    machine: 'desk',
    date: '2026-01-01T00:00:00Z',
    adapter,
    browser: 'Chromium 1',
    size: [1280, 720],
  };
  return { ...setting, workload: 'distant', complete: true, points, stops: [], ...extra };
}
