// The buckets of depth that particles are sorted into, and the draw that the sort fills in.

/// An indexed, indirect draw of whole batches of quads, and how many of them are wanted.
struct BatchDraw {
  indexCount: u32,
  instanceCount: u32,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
  quads: u32,
}

const BUCKETS = 65536u;
const BATCH = 2048u;

var<storage, read_write> buckets: array<atomic<u32>>;
