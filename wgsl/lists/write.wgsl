// Lists the marked items, as many as there is room for, and clears their marks.
import package::lists::list::{CLASSES, List};
import package::lists::shares::{markedIn, marks, sums, sumUp, wordsOf, WORKGROUP_SIZE};

/// True if marks are places in the list `carried`, whose items are listed in their stead.
override CARRIES: bool = false;

var<storage> carried: List;
var<storage, read_write> list: List;

/// Returns the place after those that it has filled.
fn listWord(word: u32, firstIndex: u32, firstPlace: u32) -> u32 {
  var place = firstPlace;
  for (var bits = marks.words[word]; bits != 0u; bits &= bits - 1u) {
    var item = firstIndex + firstTrailingBit(bits);
    if CARRIES {
      item = carried.items[item];
    }
    if place < arrayLength(&list.items) {
      list.items[place] = item;
    }
    place++;
  }
  marks.words[word] = 0u;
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
  let words = wordsOf(id.x, workgroups.x);
  let perClass = arrayLength(&marks.words) / CLASSES;
  var place = firstPlaceOf(id.x, markedIn(words));
  var word = words.x;
  for (var kind = word / perClass; word < words.y; kind++) {
    let firstWord = kind * perClass;
    if word == firstWord {
      list.starts[kind] = place;
    }
    for (let end = min(firstWord + perClass, words.y); word < end; word++) {
      place = listWord(word, 32u * (word - firstWord), place);
    }
  }
  if id.x == workgroups.x * WORKGROUP_SIZE - 1u {
    list.length = min(place, arrayLength(&list.items));
  }
}
