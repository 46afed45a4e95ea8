// The switch that all flake shaders share.

/// True for lit, shaped flakes; false for unlit white discs in empty space.
override SCENIC: bool = false;
