// Lists the marked items, as many as fit, and clears their marks.
import package::lib::lists::list::{List, perClass};
import package::lib::lists::shares::{markedIn, marks, prefixSum, rowsOf, sums, WORKGROUP_SIZE};

/// True if marks are indices into the list `carried`, whose items are then listed instead of the indices.
override CARRIES: bool = false;

var<storage> carried: List;
var<storage, read_write> list: List;

/// Lists the set bits of one word, from `firstPlace` in the list on. Returns the next free place.
fn listWord(word: u32, firstIndex: u32, firstPlace: u32, capacity: u32) -> u32 {
  var place = firstPlace;
  for (var bits = word; bits != 0u; bits &= bits - 1u) {
    var item = firstIndex + firstTrailingBit(bits);
    if CARRIES {
      item = carried.items[item];
    }
    if place < capacity {
      list.items[place] = item;
    }
    place++;
  }
  return place;
}

fn listRow(row: u32, firstIndex: u32, firstPlace: u32, capacity: u32) -> u32 {
  let words = marks.rows[row];
  if all(words == vec4u()) {
    return firstPlace;
  }
  marks.rows[row] = vec4u();
  var place = firstPlace;
  for (var word = 0u; word < 4u; word++) {
    place = listWord(words[word], firstIndex + 32u * word, place, capacity);
  }
  return place;
}

/// The place in the list of an invocation's first item. `marked` is its number of items.
fn firstPlaceOf(invocation: u32, marked: u32) -> u32 {
  let local = invocation % WORKGROUP_SIZE;
  var earlier = 0u;
  for (var share = local; share < invocation / WORKGROUP_SIZE; share += WORKGROUP_SIZE) {
    earlier += marks.totals[share];
  }
  // One pass sums both: in x, the marks within this workgroup; in y, the totals of all earlier workgroups.
  prefixSum(local, vec2u(marked, earlier));
  return sums[WORKGROUP_SIZE - 1u].y + sums[local].x - marked;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn writeList(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let rows = rowsOf(id.x, workgroups.x);
  let rowsPerClass = perClass(arrayLength(&marks.rows));
  let capacity = arrayLength(&list.items);
  var place = firstPlaceOf(id.x, markedIn(rows));
  var row = rows.x;
  for (var classIndex = row / rowsPerClass; row < rows.y; classIndex++) {
    let firstRow = classIndex * rowsPerClass;
    if row == firstRow {
      list.starts[classIndex] = place;
    }
    let end = min(firstRow + rowsPerClass, rows.y);
    while row < end {
      place = listRow(row, 128u * (row - firstRow), place, capacity);
      row++;
    }
  }
  if id.x == workgroups.x * WORKGROUP_SIZE - 1u {
    list.length = min(place, capacity);
  }
}
