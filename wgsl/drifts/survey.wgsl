// Starts the cells that have come into the window, with just the snowpack on them. A workgroup does one block.
import package::drifts::cells::{cells, DriftCell, drifted};
import package::drifts::tally::takeTally;
import package::ground::snowpack::snowpackAt;
import package::ground::canopy::opennessAt;
import package::ground::clipmap::{Block, texelOfBlock};
import package::ground::relief::bareHeight;
import package::ground::window::{driftIndex, placeOfCell};

var<storage> blocks: array<Block>;

@compute @workgroup_size(64)
fn survey(@builtin(global_invocation_id) id: vec3u) {
  let cell = texelOfBlock(blocks[id.y], id.x);
  let place = placeOfCell(cell);
  let pack = snowpackAt(place, opennessAt(place));
  let index = driftIndex(cell);
  // The window wraps, so this discards what was tallied for the cell that has left it.
  takeTally(index);
  cells[index] = DriftCell(bareHeight(place, 0.0), pack.water, pack.depth, pack.bulk, 0.0, 0.0, 0.0);
  drifted[index] = 0.0;
}
