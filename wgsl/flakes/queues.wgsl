// Where flakes larger than a speck wait between the two kernels. There is a queue for each class of size,
// so that neighbouring invocations splat discs of like size and none waits long for another.

/// Slots in the current chunk, in one equal part for each class.
var<storage, read_write> queues: array<u32>;
/// For each chunk and class, how many flakes asked to queue: perhaps more than there was room for.
var<storage, read_write> queueLengths: array<atomic<u32>>;

const SIZE_CLASSES = 4u;
const QUEUE_CAPACITY = 262144u;
/// Pixels of reach that a class spans. The last takes all that is larger.
const CLASS_WIDTH = 1.5;

fn sizeClassOf(reach: f32) -> u32 {
  return u32(i32(min(reach * (1.0 / CLASS_WIDTH), f32(SIZE_CLASSES - 1u))));
}

fn queueLengthIndex(chunkOrdinal: u32, sizeClass: u32) -> u32 {
  return chunkOrdinal * SIZE_CLASSES + sizeClass;
}
