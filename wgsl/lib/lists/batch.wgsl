// Fills in a draw of one quad for each item of a list.
import package::lib::batches::{BatchDraw, batchDrawOf};
import package::lib::lists::list::List;

var<storage> list: List;
var<storage, read_write> batchDraw: BatchDraw;

@compute @workgroup_size(1)
fn batch() {
  batchDraw = batchDrawOf(list.length);
}
