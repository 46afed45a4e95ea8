// A draw of any number of quads, as equal batches of a short index buffer.

/// The arguments of an indexed, indirect draw, and the quads that are wanted: the last batch may run past them.
struct BatchDraw {
  indexCount: u32,
  instanceCount: u32,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
  quads: u32,
  perBatch: u32,
}

const LARGEST_BATCH = 4096u;
const INDICES_PER_QUAD = 6u;

fn batchDrawOf(quads: u32) -> BatchDraw {
  let batches = (quads + LARGEST_BATCH - 1u) / LARGEST_BATCH;
  let perBatch = (quads + batches - 1u) / max(batches, 1u) * min(batches, 1u);
  return BatchDraw(INDICES_PER_QUAD * perBatch, batches, 0u, 0u, 0u, quads, perBatch);
}
