import { expect, test } from 'vitest';
import { pruned } from './prune.ts';

const shaderWith = (a, b) => `const A: bool = ${a};
const B: bool = ${b};
const BOTH: bool = A && !B || false;
@group(0) @binding(0) var<uniform> first:f32;
@group(0) @binding(1) var<uniform> second:f32;
@group(0) @binding(2) var<uniform> third:f32;
fn guarded() -> f32{
if !A{
return 0.0;
}
return first;
}
fn shadowed(first:Thing) -> f32{
let third=first.second;
return third;
}
@compute @workgroup_size(1)
fn main(){
var sum=guarded()+shadowed(Thing());
if BOTH{
if sum > 0.0{
sum+=second;
}
}
if B{
sum+=third;
}
}`;

test.each([
  [false, false, []],
  [true, false, ['first', 'second']],
  [true, true, ['first', 'third']],
])('with A %s and B %s, a shader keeps only the resources %j', (a, b, kept) => {
  const { code, used } = pruned(shaderWith(a, b));
  expect(code.match(/(?<=uniform> )\w+/g) ?? []).toEqual(kept);
  expect(['first', 'second', 'third'].filter((name) => used.has(name))).toEqual(kept);
  expect(code.split('{').length).toBe(code.split('}').length);
});
