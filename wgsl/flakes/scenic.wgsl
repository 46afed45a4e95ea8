// The switches that all flake shaders share.

/// True for lit, shaped flakes; false for white discs in empty space.
override SCENIC: bool = false;
/// True in another engine's frame, which has its own ground and its own tone mapping.
override HOSTED: bool = false;
override GROUNDED: bool = SCENIC && !HOSTED;
