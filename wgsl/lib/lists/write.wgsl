// Lists the marked items, as many as there is room for, and clears their marks.
import package::lib::lists::list::{List, perClass};
import package::lib::lists::shares::{markedIn, marks, rowsOf, sums, sumUp, WORKGROUP_SIZE};

/// True if marks are places in the list `carried`, whose items are listed in their stead.
override CARRIES: bool = false;

var<storage> carried: List;
var<storage, read_write> list: List;

/// Returns the place after those that it has filled.
fn listWord(word: u32, firstIndex: u32, firstPlace: u32, room: u32) -> u32 {
  var place = firstPlace;
  for (var bits = word; bits != 0u; bits &= bits - 1u) {
    var item = firstIndex + firstTrailingBit(bits);
    if CARRIES {
      item = carried.items[item];
    }
    if place < room {
      list.items[place] = item;
    }
    place++;
  }
  return place;
}

fn listRow(row: u32, firstIndex: u32, firstPlace: u32, room: u32) -> u32 {
  let words = marks.rows[row];
  if all(words == vec4u()) {
    return firstPlace;
  }
  marks.rows[row] = vec4u();
  var place = firstPlace;
  for (var word = 0u; word < 4u; word++) {
    place = listWord(words[word], firstIndex + 32u * word, place, room);
  }
  return place;
}

/// The place of the first of an invocation's marks, which number `marked`.
fn firstPlaceOf(invocation: u32, marked: u32) -> u32 {
  let local = invocation % WORKGROUP_SIZE;
  var earlier = 0u;
  for (var share = local; share < invocation / WORKGROUP_SIZE; share += WORKGROUP_SIZE) {
    earlier += marks.totals[share];
  }
  sumUp(local, vec2u(marked, earlier));
  return sums[WORKGROUP_SIZE - 1u].y + sums[local].x - marked;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn writeList(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let rows = rowsOf(id.x, workgroups.x);
  let rowsPerClass = perClass(arrayLength(&marks.rows));
  let room = arrayLength(&list.items);
  var place = firstPlaceOf(id.x, markedIn(rows));
  var row = rows.x;
  for (var kind = row / rowsPerClass; row < rows.y; kind++) {
    let firstRow = kind * rowsPerClass;
    if row == firstRow {
      list.starts[kind] = place;
    }
    let end = min(firstRow + rowsPerClass, rows.y);
    while row < end {
      place = listRow(row, 128u * (row - firstRow), place, room);
      row++;
    }
  }
  if id.x == workgroups.x * WORKGROUP_SIZE - 1u {
    list.length = min(place, room);
  }
}
