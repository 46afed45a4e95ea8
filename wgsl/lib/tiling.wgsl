// The sampler of every texture that repeats.

var tiling: sampler;
