// The switches that all flake shaders share.
import package::world::world::{HAS_LIGHTS, HAS_TERRAIN};

/// True for lit, shaped flakes; false for white discs in empty space.
override SCENIC: bool = false;
/// True where flakes differ in the light that reaches them.
override LIT_APART: bool = HAS_LIGHTS || HAS_TERRAIN;
