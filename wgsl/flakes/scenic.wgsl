// The one switch that all flake shaders share.

/// True for lit, shaped flakes over ground; false for white discs in empty space.
override SCENIC: bool = false;
