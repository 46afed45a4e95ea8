// Draws any number of quads with a short index buffer, as equal batches of one instance each.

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

/// The quads in the index buffer.
const LARGEST_BATCH = 4096u;
const INDICES_PER_QUAD = 6u;

fn batchDrawOf(quads: u32) -> BatchDraw {
  let batches = (quads + LARGEST_BATCH - 1u) / LARGEST_BATCH;
  let perBatch = (quads + batches - 1u) / max(batches, 1u) * min(batches, 1u);
  return BatchDraw(INDICES_PER_QUAD * perBatch, batches, 0u, 0u, 0u, quads, perBatch);
}
