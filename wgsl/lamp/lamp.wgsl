// The one light that a scene may have besides the sky's: the car's headlights, or the campfire.
import package::fire::fire::{fire, fireShare, HAS_FIRE};
import package::vehicle::car::{Car, car, carLightOn, HAS_CAR, lampShare};

override HAS_LAMP: bool = HAS_CAR || HAS_FIRE;

/// The lit snow all round softens firelight by this share.
const FIRE_BOUNCE = 0.1;

/// Its strength in the air, in units of `lampColor`.
fn lampOn(car: Car, position: vec3f) -> f32 {
  if HAS_FIRE {
    return fireShare(position);
  }
  return select(0.0, lampShare(car, position), HAS_CAR & (car.lampColor.r > 0.0));
}

fn lampColor() -> vec3f {
  return select(select(vec3f(), car.lampColor, HAS_CAR), fire.color, HAS_FIRE);
}

/// What a matt white surface gives back of it.
fn lampLightOn(position: vec3f, normal: vec3f) -> vec3f {
  if HAS_FIRE {
    let facing = saturate(dot(normal, normalize(fire.flames - position)));
    return fire.color * fireShare(position) * (FIRE_BOUNCE + facing);
  }
  return carLightOn(position, normal);
}
