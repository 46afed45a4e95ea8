// One sorted list of what a step has found: the free slots, and after them the events. A "place" is an index into it.
import package::emitters::moment::moment;
import package::emitters::pool::Particle;
import package::lib::lists::list::List;

var<storage> notices: List;
/// See journey.wgsl.
var<storage> events: array<Particle>;

/// The place of the first item that is not less than `item`, by binary search.
fn placeOfItem(item: u32) -> u32 {
  var range = vec2u(0u, notices.length);
  while range.x < range.y {
    let middle = (range.x + range.y) / 2u;
    range = select(vec2u(range.x, middle), vec2u(middle + 1u, range.y), notices.items[middle] < item);
  }
  return range.x;
}

/// Of the `count` items from `first` on, those that are in the list: x is the place of the first, and y their number.
fn placesOf(first: u32, count: u32) -> vec2u {
  let place = placeOfItem(first);
  return vec2u(place, placeOfItem(first + count) - place);
}

fn eventAt(place: u32) -> Particle {
  return events[notices.items[place] - moment.slots];
}
